using Wattcast.Catalogue;
using Wattcast.Models.Boltzmann;
using Wattcast.Numerics;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

public class FcrbmTests
{
    private const int Rows = 3;

    [Theory]
    [InlineData(5, 3, 4, 6, 3)]
    [InlineData(2, 0, 1, 17, 18)]
    public void Its_statistics_are_the_slope_of_the_gap_in_free_energy(
        int history,
        int side,
        int visible,
        int hidden,
        int factors
    )
    {
        var random = new SeededRandom(3);
        var shape = new FcrbmShape(history, side, visible, hidden, factors);
        FcrbmWeights weights = new(shape, (_, rows, columns) => Matrix.Gaussian(rows, columns, 0.4, random)),
            slopes = FcrbmWeights.Zero(shape);
        Matrix Draw(int columns) => Matrix.Gaussian(Rows, columns, 1, random);
        Matrix inputs = Draw(history + side),
            data = Draw(visible),
            sample = Draw(visible);

        var machine = new FcrbmBatch(weights, Rows);
        machine.Condition(inputs);
        data.Padded.CopyTo(machine.Visible.Padded, 0);
        machine.AddPhase(slopes, 1);
        sample.Padded.CopyTo(machine.Visible.Padded, 0);
        machine.AddPhase(slopes, -1);
        machine.FinishSlopes(slopes);

        double Gap() =>
            Enumerable
                .Range(0, Rows)
                .Sum(row =>
                    FreeEnergy(weights, inputs[row], data[row]) - FreeEnergy(weights, inputs[row], sample[row])
                );
        foreach ((string name, Matrix matrix) in weights.Named)
        {
            for (int at = 0; at < matrix.Rows * matrix.Columns; at++)
            {
                (int row, int column) = Math.DivRem(at, matrix.Columns);
                float kept = matrix[row][column],
                    high = matrix[row][column] = kept + 1e-3f;
                double above = Gap();
                float low = matrix[row][column] = kept - 1e-3f;
                Assert.Equal((above - Gap()) / (high - low), slopes.Named[name][row][column], 1e-3);
                matrix[row][column] = kept;
            }
        }
    }

    [Fact]
    public void Divergence_is_reported() =>
        Assert.Contains(
            "diverged",
            Assert
                .Throws<WattcastException>(() =>
                    ModelCatalogue.Create("fcrbm:rate=100", quantiles: false).Forecast(Generated.Series(30))
                )
                .Message
        );

    [Fact]
    public void By_default_it_learns_a_week_through_gaps()
    {
        LoadSeries series = Generated
            .Series(42, end: "2025-06-07T00:00")
            .Changed((index, load) => index % 19 == 3 ? double.NaN : load);
        Assert.InRange(ModelCatalogue.Create("fcrbm", quantiles: false).Forecast(series).PercentOff(), 0, 5);
    }

    private static double FreeEnergy(FcrbmWeights w, Span<float> input, Span<float> visible)
    {
        static double[] Times(double[] x, Matrix m) =>
            [.. Enumerable.Range(0, m.Columns).Select(j => x.Select((value, i) => value * m[i][j]).Sum())];
        double[] x = [.. input, 1],
            u = x[..w.Shape.History],
            y = x[w.Shape.History..],
            v = [.. visible];
        double[] mix = [.. Times(u, w.HistoryFactors).Zip(Times(y, w.SideFactors), (p, q) => p * q)];
        double[] a = [.. Times(x, w.VisibleBias).Zip(Times(mix, w.VisibleMix), (p, q) => p + q)];
        double[] b = [.. Times(x, w.HiddenBias).Zip(Times(mix, w.HiddenMix), (p, q) => p + q)];
        double[] gated = [.. Times(v, w.VisibleFactors).Zip(Times(y, w.Gates), (p, q) => p * q)];
        return v.Zip(a, (p, q) => (p - q) * (p - q) / 2).Sum()
            - b.Select(
                    (bias, unit) =>
                        Math.Log(
                            1 + Math.Exp(bias + gated.Select((value, f) => value * w.HiddenFactors[unit][f]).Sum())
                        )
                )
                .Sum();
    }
}
