using Wattcast.Models;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>The kinds of figure that the papers draw.</summary>
internal static class Figures
{
    private const int MostPoints = 3000;

    /// <summary>
    /// Readings and forecasts, one to an hour, from <paramref name="first"/> up to <paramref name="end"/>.
    /// </summary>
    public static Chart OverTime(string title, IReadOnlyList<Predictions> results, int first, int end)
    {
        LoadSeries load = results[0].Load;
        (first, end) = (Math.Max(0, first), Math.Min(end, load.Count));
        Line Forecasts(Predictions result, int index)
        {
            var line = new Envelope(first, end);
            foreach (int point in Enumerable.Range(0, result.Values.Length))
            {
                if (result.Points.Target(point) is var target && target >= first && target < end)
                    line.Add(target, result.Values[point]);
            }
            return line.ToLine(result.Name, load.Grid) with { Colour = Colour.At(index) };
        }

        Line actual = Envelope.Of(load.Values[first..end], first).ToLine("Actual", load.Grid) with
        {
            Colour = Colour.Ink,
        };
        return new(title, new(), new(Words.WithUnit("Load", load.Unit)), [actual, .. results.Select(Forecasts)]);
    }

    /// <summary>A chart for each model, since they would hide one another.</summary>
    public static SideBySide Histograms(IEnumerable<Predictions> results) =>
        new([
            .. results.Select(
                (result, index) =>
                    new Chart(
                        $"Errors of {result.Name}",
                        new(Words.WithUnit("Forecast less actual", result.Load.Unit)),
                        new("Hours (%)"),
                        [
                            new Histogram(result.Name, [.. result.Scored.Select(point => point.Error)])
                            {
                                Colour = Colour.At(index),
                            },
                        ]
                    )
            ),
        ]);

    public static Chart AgainstActual(Predictions result)
    {
        var sample = new Reservoir<Scored>(MostPoints);
        foreach (Scored point in result.Scored)
            sample.Add(point);
        double[] actual = [.. sample.Items.Select(point => point.Actual)],
            ends = actual is [] ? [] : [actual.Min(), actual.Max()];
        LoadUnit unit = result.Load.Unit;
        return new(
            $"Actual against forecast: {result.Name}",
            new(Words.WithUnit("Actual", unit)),
            new(Words.WithUnit("Forecast", unit)),
            [
                new Scatter(result.Name, Positions.Numbers(actual), [.. sample.Items.Select(point => point.Forecast)]),
                new Line("No error", Positions.Numbers(ends), ends) { Dashed = true, Colour = Colour.Ink },
            ]
        );
    }

    public static Chart Loss(Predictions result)
    {
        LossCurve curve = result.Fitted.LossCurves[0];
        var updates = Positions.Numbers(curve.Points.Select(point => (double)point.Step));
        return new(
            $"The loss of {result.Name} in training",
            new("Updates"),
            new("Loss on scaled targets") { FromZero = true },
            [
                new Line("Training", updates, [.. curve.Points.Select(point => point.TrainingLoss)]),
                new Line("Validation", updates, [.. curve.Points.Select(point => point.ValidationLoss)]),
            ]
        );
    }

    /// <summary>Our errors in a table, as a group of bars for each row.</summary>
    public static Chart Compared(StudyTable table, string axis) =>
        new(
            table.Title,
            new(),
            new(axis) { FromZero = true },
            [
                .. table.Measures.Select(
                    (measure, index) =>
                        new Bars(
                            measure.Heading,
                            Positions.Labels(table.Rows.Select(row => row.Name)),
                            [.. table.Rows.Select(row => row.Ours[index])]
                        )
                ),
            ]
        );
}
