using CsCheck;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Tests.Support;
using static Wattcast.Tests.Neural.TestNetworks;

namespace Wattcast.Tests.Neural;

public class GradientTests
{
    private static readonly float[] Levels = [0.1f, 0.7f];

    public static TheoryData<string> Activations => [.. Enum.GetNames<Activation>()];

    public static TheoryData<string> Cells => [.. CellNames];

    [Theory, MemberData(nameof(Activations))]
    public void Dense_layers(string name)
    {
        var activation = Enum.Parse<Activation>(name);
        CheckSquared(
            new NetworkSpec
            {
                SideInputs = 9,
                Dense = [new(17, activation), new(5, activation)],
                Outputs = 3,
            },
            70
        );
    }

    [Theory, MemberData(nameof(Activations))]
    public void Convolutions_and_output_activations(string name)
    {
        var activation = Enum.Parse<Activation>(name);
        NetworkSpec spec = Of(
            9,
            2,
            new ConvolutionSpec(5, 3, activation),
            new ConvolutionSpec(3, 4, activation) { Padded = true }
        );
        CheckSquared(spec with { OutputActivation = activation }, 19);
    }

    [Theory, MemberData(nameof(Cells))]
    public void Stacked_cells_with_L2(string name) =>
        CheckSquared(Of(5, 2, CellNamed(name, 3) with { L2 = 0.05 }, CellNamed(name, 2)), 17);

    [Theory, MemberData(nameof(Cells))]
    public void Cells_wider_than_a_vector(string name) => CheckSquared(Of(3, 1, CellNamed(name, 17)), 3, every: 13);

    [Theory, MemberData(nameof(Cells))]
    public void Encoders_and_decoders(string name) =>
        CheckSquared(
            Of(6, 2, CellNamed(name, 2) with { L2 = 0.02 }, new DropoutSpec(0.2), CellNamed(name, 3)).WithDecoder(3),
            5
        );

    [Fact]
    public void Dense_layers_with_dropout_and_L2()
    {
        DenseSpec[] dense =
        [
            new(7, Activation.Tanh) { Dropout = 0.4, L2 = 0.03 },
            new(3, Activation.Silu) { Dropout = 0.1 },
        ];
        CheckSquared(Small with { Dense = dense }, 70);
        CheckSquared(Of(4, 1, CellNamed("Gru", 2)).WithDecoder(2) with { Dense = dense }, 6);
    }

    [Fact]
    public void Sequence_layers_in_any_order()
    {
        Gen<SequenceSpec> layer = Gen.Select(Gen.Int[0, 4], Gen.Int[1, 3], Gen.Int[1, 3], AnyCell, (kind, a, b, cell) =>
            kind switch
            {
                0 => CellNamed(cell, a),
                1 => new MaxPoolSpec(Math.Min(a, 2)),
                2 => new DropoutSpec(0.1 * a),
                _ => (SequenceSpec)new ConvolutionSpec(a, b, Activation.Tanh) { Padded = kind == 3 },
            }
        );
        Gen.Select(Gen.Int[16, 19], Gen.Int[1, 2], layer.Array[1, 4], Gen.Int[1, 3])
            .ForAll(
                (steps, channels, layers, batch) => CheckSquared(Of(steps, channels, layers), batch, every: 3),
                cases: 40
            );
    }

    [Fact]
    public void Pooling_with_steps_left_over() =>
        CheckSquared(Of(12, 1, new ConvolutionSpec(3, 2, Activation.Relu), new MaxPoolSpec(3)), 20);

    [Fact]
    public void Every_layer_in_one_network_in_shards() => CheckSquared(Everything, 33, every: 211);

    [Fact]
    public void Percentage_loss() =>
        Check(Small, 21, Loss.Percentage(4), (_, miss, target) => 100 * Math.Abs(miss) / Math.Abs(target + 4));

    [Fact]
    public void The_percentage_loss_has_a_floor_and_leaves_out_zero_loads()
    {
        var layout = new ParameterLayout(new NetworkSpec { SideInputs = 1, Outputs = 4 });
        var examples = new TableExamples(layout.Spec, 1, 1, (_, output, _) => output switch
            {
                0 => -2,
                1 => -1.999,
                2 => -6,
                _ => 2,
            });
        using var network = new ShardedNetwork(
            new Parameters(layout),
            1,
            Loss.Percentage(2),
            threads: 1,
            Vectors.Widest
        );
        LossSum sum = network.Learn(examples, [0], 0);
        Assert.Equal(3, sum.Count);
        Assert.Equal(100 * (1.999 / 0.01 + 6 / 4.0 + 2 / 4.0), sum.Total, Close);
        Assert.Equal([0, 100 / 0.01, 25, -25], network.Gradients.ToStored()[4..].Select(bias => (double)bias), Close);
    }

    [Fact]
    public void Absolute_loss() => Check(Small, 21, Loss.Absolute, (_, miss, _) => Math.Abs(miss));

    [Fact]
    public void Pinball_loss() =>
        Check(Small, 21, Loss.Pinball(Levels), (output, miss, _) =>
            Math.Max(Levels[output % 2] * miss, (Levels[output % 2] - 1) * miss)
        );

    [Fact]
    public void Stacked_LSTMs_of_any_shape() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 3], Gen.Int[1, 5].Array[1, 3], Gen.Int[0, 3], Gen.Int[1, 20])
            .ForAll(
                (steps, channels, units, side, batch) => CheckSquared(Recurrent(steps, channels, side, units), batch),
                cases: 12
            );

    [Fact]
    public void A_batch_in_uneven_shards() => CheckSquared(Recurrent(24, 2, 2, 32, 8), 70, every: 601);

    internal static NetworkSpec Recurrent(int steps, int channels, int side, params int[] units) =>
        new()
        {
            Steps = steps,
            Channels = channels,
            Sequence = [.. units.Select(count => new RecurrentSpec(Cell.Lstm, count))],
            SideInputs = side,
            Dense = [new(8, Activation.Tanh)],
            Outputs = 2,
        };

    private static NetworkSpec Small =>
        new()
        {
            Steps = 2,
            Channels = 2,
            SideInputs = 1,
            Dense = [new(6, Activation.Silu)],
            Outputs = 4,
        };

    private static void CheckSquared(NetworkSpec spec, int batch, int every = 1) =>
        Check(spec, batch, Loss.Squared, (_, miss, _) => miss * miss, every);

    /// <summary>
    /// At every width, outputs and loss must match the plain network's, and gradients its central differences.
    /// </summary>
    private static void Check(
        NetworkSpec spec,
        int batch,
        Loss loss,
        Func<int, double, double, double> lossOfMiss,
        int every = 1
    )
    {
        const double Nudge = 1e-6;
        const int DropoutSeed = 5;
        var layout = new ParameterLayout(spec);
        var random = new SeededRandom(7);
        float[] stored = [.. layout.Draw(random).Select(weight => weight + 0.1f * (float)random.NextGaussian())];
        double[] plain = [.. stored.Select(weight => (double)weight)];
        var examples = TableExamples.Noise(spec, batch);
        int targets = examples.Targets.Sum(row => row.Count(float.IsFinite));
        Dictionary<(int, int), float[]> masks = [];
        double PlainLoss(int weight, double nudge)
        {
            double[] nudged = [.. plain];
            nudged[weight] += nudge;
            int row = 0;
            var network = new PlainNetwork(spec, nudged, (number, rate, count) =>
                masks[(row, number)] = masks.GetValueOrDefault((row, number))
                    ?? DropoutFactors(DropoutSeed, row, number, rate, count)
            );
            double sum = 0;
            for (; row < batch; row++)
            {
                sum += network
                    .Predict(examples.Inputs[row])
                    .Zip(examples.Targets[row])
                    .Select((pair, output) => lossOfMiss(output, pair.Second - pair.First, pair.Second))
                    .Where(double.IsFinite)
                    .Sum();
            }
            return sum + targets * network.Penalty;
        }

        var trained = new TrainedNetwork(spec, stored);
        float[] together = examples.PredictedBy(trained),
            alone = new float[spec.Outputs];
        Assert.Equal(
            examples.Inputs.SelectMany(new PlainNetwork(spec, plain).Predict),
            together.Select(value => (double)value),
            Close
        );
        foreach ((float[] input, float[] expected) in examples.Inputs.Zip(together.Chunk(spec.Outputs)))
        {
            trained.Predict(input, alone);
            Assert.Equal(expected, alone);
        }
        int[] chosen = [.. Enumerable.Range(0, stored.Length).Where(weight => weight % every == 0)];
        double[] differences =
        [
            .. chosen.Select(weight => (PlainLoss(weight, Nudge) - PlainLoss(weight, -Nudge)) / (2 * Nudge)),
        ];
        foreach (VectorWidth width in Enum.GetValues<VectorWidth>())
        {
            using var network = new ShardedNetwork(new Parameters(layout, stored), batch, loss, threads: 1, width);

            // Nothing of an earlier batch may linger.
            network.Learn(TableExamples.Noise(spec, 96, seed: 2), [.. Enumerable.Range(0, 96)], DropoutSeed + 1);
            LossSum sum = network.Learn(examples, [.. Enumerable.Range(0, batch)], DropoutSeed);
            Assert.Equal(PlainLoss(0, 0), sum.Total, Close);
            Assert.Equal(targets, sum.Count);
            float[] gradients = network.Gradients.ToStored();
            Assert.Equal(differences, chosen.Select(weight => (double)gradients[weight]), Close);
        }
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) < 2e-4 * (1 + Math.Abs(a));
}
