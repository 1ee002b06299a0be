using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Models.ExtremeLearning;
using Wattcast.Models.Windows;
using Wattcast.Numerics;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using Wattcast.Tests.Support;
using Algebra = MathNet.Numerics.LinearAlgebra;

namespace Wattcast.Tests.Models;

public class ElmTests
{
    [Theory]
    [InlineData(10_000, 1e-3)]
    [InlineData(23, 5e-3)]
    public void The_readout_is_least_squares_on_each_outputs_known_targets(int gapEvery, double tolerance)
    {
        LoadSeries series = Generated
            .Series(20)
            .Changed((index, load) => index % gapEvery == gapEvery - 1 ? double.NaN : load);
        var task = new TrainingTask(Horizon.Hours(3), 3, new FitOptions(), TestContext.Current.CancellationToken);
        var examples = WindowExamples.From(new WindowOptions { Window = 6 }, series.Whole(), task);
        int[] all = [.. Enumerable.Range(0, examples.Count)];
        var table = WindowTable.Of(examples, all);
        var layer = RandomLayer.Draw(examples.Layout.InputSize, 10, 2, seed: 1);
        Matrix fitted = new ElmMap(
            layer,
            ReadoutProblem.Solve(ReadoutProblem.Sum(layer, examples, all, 0, task), 0)
        ).Apply(table.Inputs);

        double Unit(int row, int unit) =>
            unit == 10
                ? 1
                : 1
                    / (
                        1
                        + Math.Exp(
                            -layer.Biases[unit]
                                - table.Inputs[row].ToArray().Select((value, i) => value * layer.Weights[i][unit]).Sum()
                        )
                    );
        for (int output = 0; output < 3; output++)
        {
            int[] known = Array.FindAll(all, row => !float.IsNaN(table.Targets[row][output]));
            var hidden = Algebra.CreateMatrix.Dense(known.Length, 11, (row, unit) => Unit(known[row], unit));
            Algebra.Vector<double> expected =
                hidden
                * hidden
                    .QR()
                    .Solve(Algebra.CreateVector.Dense(known.Length, row => (double)table.Targets[known[row]][output]));
            Assert.Equal(expected.ToArray(), known.Select(row => (double)fitted[row][output]), (a, b) =>
                Math.Abs(a - b) < tolerance
            );
        }
    }

    [Fact]
    public void It_learns_when_every_horizon_has_a_gap()
    {
        LoadSeries series = Generated.Series(42).Changed((index, load) => index % 19 == 3 ? double.NaN : load);
        Assert.InRange(ModelCatalogue.Create("elm", quantiles: false).Forecast(series).PercentOff(), 0, 5);
    }
}
