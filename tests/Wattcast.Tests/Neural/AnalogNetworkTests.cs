using MathNet.Numerics.LinearAlgebra;
using Wattcast.Neural;
using Wattcast.Neural.Analogs;
using Wattcast.Numerics;

namespace Wattcast.Tests.Neural;

public unsafe class AnalogNetworkTests
{
    private const int Lanes = 16;
    private const int Samples = 11;

    private static readonly AnalogSpec Spec = new(
        Features: 7,
        Candidates: 3,
        Keys: 5,
        MostAnalogs: 48,
        [0.1, 0.3, 0.5, 0.7, 0.9]
    )
    {
        Width = 12,
        Hidden = 10,
        Heads = 2,
    };

    private static readonly AnalogLayout Layout = new(Spec);

    [Theory]
    [InlineData("norm")]
    [InlineData("compress")]
    [InlineData("attention")]
    [InlineData("quantiles")]
    public void A_layers_gradient_matches_finite_differences(string kind)
    {
        var random = new SeededRandom(3);
        var workspace = new Workspace(new Parameters(Layout), new Parameters(Layout), Lanes) { Pass = new(Samples) };
        Signal input = workspace.NewSignal(1, kind == "attention" ? Spec.Heads * Spec.ControlsPerHead : 9);
        Draw(new Span<float>(input.Values, input.Size), random, 0.6);
        Layer layer = kind switch
        {
            "norm" => new LayerNorm<Floats256>(workspace, input),
            "compress" => new CompressLayer<Floats256>(workspace, input),
            "attention" => new RegressionAttention<Floats256>(workspace, Spec, input, DrawSets(workspace, random)),
            _ => new QuantileHead<Floats256>(
                workspace,
                input,
                [.. Enumerable.Range(0, 4).Select(_ => DrawRow(workspace, random))]
            ),
        };
        float[] weights = new float[layer.Output.Size];
        Draw(weights, random, 1);
        double Loss()
        {
            layer.Forward();
            return weights
                .Select((weight, at) => at % Lanes < Samples ? (double)weight * layer.Output.Values[at] : 0)
                .Sum();
        }

        Loss();
        weights.CopyTo(new Span<float>(layer.Output.Gradients, weights.Length));
        layer.Backward();

        int[] places = [.. Enumerable.Range(0, input.Size).Where(at => at % Lanes < Samples)];
        AssertGradient(places, input.Values, input.Gradients, Loss, tolerance: 0.01);
        GC.KeepAlive(workspace);
    }

    [Fact]
    public void The_whole_networks_gradient_matches_finite_differences()
    {
        var weights = new Parameters(Layout, DrawWeights());
        var gradients = new Parameters(Layout);
        Filled(new Workspace(weights, gradients, Lanes), VectorWidth.Bits256).Learn(Samples);
        AnalogNetwork probe = Filled(new Workspace(weights, new Parameters(Layout), Lanes), VectorWidth.Bits256);

        foreach (WeightMatrix matrix in Layout.Matrices)
        {
            int[] places =
            [
                .. Enumerable
                    .Range(matrix.Offset, matrix.End - matrix.Offset)
                    .Where(at => (at - matrix.Offset) % matrix.Stride < matrix.Outputs),
            ];
            AssertGradient(places, weights.Values, gradients.Values, () => probe.Learn(Samples), tolerance: 0.03);
        }
        GC.KeepAlive(gradients);
    }

    [Fact]
    public void A_head_gives_the_weighted_ridge_regression_of_a_plain_solver()
    {
        var random = new SeededRandom(5);
        var workspace = new Workspace(new Parameters(Layout), null, Lanes) { Pass = new(Samples) };
        Signal controls = workspace.NewSignal(1, Spec.Heads * Spec.ControlsPerHead);
        Draw(new Span<float>(controls.Values, controls.Size), random, 0.7);
        AnalogSet[] sets = DrawSets(workspace, random);
        var layer = new RegressionAttention<Floats128>(workspace, Spec, controls, sets);
        layer.Forward();

        for (int lane = 0; lane < Samples; lane++)
        {
            AnalogSet set = sets[lane];
            double Control(int row) => controls.Values[row * Lanes + lane];
            Vector<double> shares = Vector<double>
                .Build.Dense(set.Count, analog =>
                    Math.Exp(
                        set.Mask[analog] + Enumerable.Range(0, set.Keys).Sum(key => Control(key) * set.Key(key)[analog])
                    )
                )
                .Normalize(1);
            Vector<double> y = Vector<double>.Build.Dense(set.Count, analog => set.Outcomes[analog]);
            Matrix<double> x = Matrix<double>.Build.Dense(set.Count, set.Columns - 1, (analog, term) =>
                term == 0 ? 1 : set.Covariate(term - 1)[analog]
            );
            Matrix<double> penalties = Matrix<double>.Build.DenseDiagonal(x.ColumnCount, x.ColumnCount, term =>
                term == 0 ? 0 : LocalRegression<Floats128>.LeastPenalty + Math.Exp(Control(Spec.Keys + term - 1))
            );
            Vector<double> priors = Vector<double>.Build.Dense(x.ColumnCount, term =>
                Control(Spec.Keys + AnalogSet.MostCovariates + term - 1)
            );
            Matrix<double> weighted = x.Transpose() * Matrix<double>.Build.DenseOfDiagonalVector(shares);
            Vector<double> slopes = (weighted * x + penalties).Solve(weighted * y + penalties * priors);

            double Result(int result) => layer.Output.Values[result * Spec.Heads * Lanes + lane];
            Assert.Equal(slopes[0], Result(RegressionAttention.Fit), 1e-3);
            Assert.Equal(shares * y, Result(RegressionAttention.Mean), 1e-3);
            Assert.Equal(shares * (y - x * slopes).PointwiseAbs(), Result(RegressionAttention.Spread), 1e-3);
        }
        GC.KeepAlive(workspace);
    }

    [Fact]
    public void Every_vector_width_gives_the_same_bits_and_ordered_quantiles()
    {
        var weights = new Parameters(Layout, DrawWeights());
        float[] Run(VectorWidth width)
        {
            var gradients = new Parameters(Layout);
            AnalogNetwork network = Filled(new Workspace(weights, gradients, Lanes), width);
            network.Learn(Samples);
            float[] quantiles =
            [
                .. Enumerable.Range(0, Spec.Levels.Length).Select(level => network.Quantile(3, level)),
            ];
            Assert.Equal(quantiles.Order(), quantiles);
            return [.. quantiles, .. gradients.ToStored()];
        }

        Assert.Equal(Run(VectorWidth.Bits256), Run(VectorWidth.Bits128));
        Assert.Equal(Run(VectorWidth.Bits256), Run(VectorWidth.Bits512));
    }

    [Fact]
    public void The_exponential_is_within_its_stated_error()
    {
        float* result = stackalloc float[Floats128.Count];
        for (float x = -15; x <= 15; x += 0.037f)
        {
            FloatMath.Exp<Floats128>(x).Store(result);
            Assert.InRange(result[0] / Math.Exp(x), 1 - 2e-5, 1 + 2e-5);
        }
    }

    /// <summary>The distance between the two gradients is at most a share of their length.</summary>
    private static void AssertGradient(
        int[] places,
        float* values,
        float* gradients,
        Func<double> loss,
        double tolerance
    )
    {
        const float Nudge = 2e-3f;
        double apart = 0;
        double length = 0;
        foreach (int at in places)
        {
            float kept = values[at];
            values[at] = kept + Nudge;
            double above = loss();
            values[at] = kept - Nudge;
            double slope = (above - loss()) / (2 * Nudge);
            values[at] = kept;
            apart += Math.Pow(slope - gradients[at], 2);
            length += slope * slope;
        }
        Assert.InRange(Math.Sqrt(apart / length), 0, tolerance);
    }

    private static float[] DrawWeights()
    {
        float[] weights = new float[Layout.StoredSize];
        Draw(weights, new SeededRandom(1), 0.2);
        return weights;
    }

    private static AnalogNetwork Filled(Workspace workspace, VectorWidth width)
    {
        var network = new AnalogNetwork(workspace, Spec, width);
        var random = new SeededRandom(2);
        for (int lane = 0; lane < Samples; lane++)
        {
            Draw(network[lane].Features, random, 1);
            DrawSet(network[lane].Analogs, random);
            network[lane].Target = (float)(3 * random.NextGaussian());
            network[lane].Weight = (float)(0.5 + random.NextDouble());
        }
        return network;
    }

    private static Signal DrawRow(Workspace workspace, SeededRandom random)
    {
        Signal row = workspace.NewSignal(1, 1);
        Draw(new Span<float>(row.Values, row.Size), random, 1);
        return row;
    }

    private static AnalogSet[] DrawSets(Workspace workspace, SeededRandom random) =>
        [.. Enumerable.Range(0, Lanes).Select(_ => DrawSet(new AnalogSet(workspace, Spec), random))];

    private static AnalogSet DrawSet(AnalogSet set, SeededRandom random)
    {
        int covariates = 1 + random.Next(AnalogSet.MostCovariates);
        set.Open(16 * (1 + random.Next(3)), Spec.Keys - random.Next(2), covariates);
        Draw(set.Outcomes, random, 2);
        for (int key = 0; key < set.Keys; key++)
            Draw(set.Key(key), random, 1);
        for (int covariate = 0; covariate < covariates; covariate++)
            Draw(set.Covariate(covariate), random, 1);
        foreach (ref float mask in set.Mask)
            mask = random.Next(5) == 0 ? AnalogSet.Hidden : 0;
        set.Seal();
        return set;
    }

    private static void Draw(Span<float> values, SeededRandom random, double deviation)
    {
        foreach (ref float value in values)
            value = (float)(deviation * random.NextGaussian());
    }
}
