using NodaTime;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Reports.Charts;

/// <summary>Axes, traces and charts that several reports share.</summary>
internal static class LoadCharts
{
    private const int MostHeatMapDays = 3660;

    public static Axis TimeAxis(TimeGrid grid) => new($"Local time ({grid.Zone.Id})");

    public static Axis LoadAxis(LoadSeries load, string name = "Load") => new(Words.WithUnit(name, UnitOf(load)));

    /// <summary>An energy means nothing without its interval: "kWh per 15m".</summary>
    public static string UnitOf(LoadSeries load) =>
        load.Unit.IsEnergy ? $"{load.Unit} per {TimeText.Length(load.Step)}" : load.Unit.Symbol;

    /// <summary>The readings from one interval up to another, thinned if they are many.</summary>
    public static Line Readings(LoadSeries load, int first, int end)
    {
        (first, end) = (Math.Clamp(first, 0, load.Count), Math.Clamp(end, 0, load.Count));
        return Envelope.Of(load.Values[first..end], first).ToLine("Readings", load.Grid) with { Colour = Colour.Ink };
    }

    /// <summary>Its bands if it has them, then its line.</summary>
    public static IEnumerable<Trace> Traces(Forecast forecast, ForecastColumns columns, Colour colour)
    {
        var times = Positions.Times(forecast.Select(point => point.Time.LocalDateTime));
        double[] At(double level) => [.. forecast.Select(point => point.Quantile(level))];
        IReadOnlyList<BandLevels> bands = forecast.HasQuantiles ? columns.DrawnBands : [];
        foreach (BandLevels band in bands)
        {
            double opacity = band == bands[^1] ? 0.25 : 0.13;
            yield return new Band(band.Name, times, At(band.Lower), At(band.Upper))
            {
                Colour = colour,
                Opacity = opacity,
            };
        }
        yield return new Line("Forecast", times, [.. forecast.Select(columns.Point)]) { Colour = colour };
    }

    /// <summary>The mean load by day and hour; for daily readings, by week and weekday.</summary>
    public static Chart HeatMap(LoadSeries load)
    {
        TimeGrid grid = load.Grid;
        var clean = CleanHistory.Whole(new History(load, load.Count));
        int first = Math.Max(0, grid.AddDays(load.Count, -MostHeatMapDays)),
            rowSeconds = Math.Max(3600, grid.StepSeconds);
        ClockTime start = grid.Clock(first);
        (int Column, int Row) Cell(ClockTime clock) =>
            grid.IsDaily
                ? ((clock.Day - start.Day + start.Weekday) / 7, clock.Weekday)
                : (Math.Max(0, clock.Day - start.Day), clock.SecondOfDay / rowSeconds);

        int columns = Cell(grid.Clock(load.Count - 1)).Column + 1,
            rows = grid.IsDaily ? 7 : (TimeGrid.SecondsPerDay - 1) / rowSeconds + 1;
        // A clock that goes back over midnight may end a day early.
        var cells = new (double Sum, int Count)[rows, columns + 1];
        for (int index = first; index < load.Count; index++)
        {
            (int column, int row) = Cell(grid.Clock(index));
            if (clean.Trusted(index) is var value and not double.NaN)
                cells[row, column] = (cells[row, column].Sum + value, cells[row, column].Count + 1);
        }
        var dates = Positions.Times(
            Enumerable
                .Range(0, columns)
                .Select(column => start.Date.PlusDays(grid.IsDaily ? 7 * column - start.Weekday : column).AtMidnight())
        );
        var labels = Positions.Labels(
            Enumerable
                .Range(0, rows)
                .Select(row =>
                    grid.IsDaily ? Weekday(row) : Words.Clock(LocalTime.FromSecondsSinceMidnight(row * rowSeconds))
                )
        );
        double[][] means =
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column => cells[row, column].Sum / cells[row, column].Count)
                        .ToArray()
                ),
        ];
        return new(
            Words.WithUnit(grid.IsDaily ? "Load by week and day" : "Load by day and hour", UnitOf(load)),
            new(),
            new(grid.IsDaily ? "" : "Local time"),
            [new HeatMap(load.Unit.Symbol, dates, labels, means)]
        )
        {
            Caption =
                "White marks a missing or faulty reading, or an hour that the clocks skipped."
                + (first > 0 ? " These are the last ten years." : ""),
        };
    }

    /// <param name="weekday">0 for Monday.</param>
    public static string Weekday(int weekday) => ((IsoDayOfWeek)(weekday + 1)).ToString()[..3];

    public static Chart Loss(LossCurve curve, string title)
    {
        var steps = Positions.Numbers(curve.Points.Select(point => (double)point.Step));
        List<Trace> lines = [new Line("Training", steps, [.. curve.Points.Select(point => point.TrainingLoss)])];
        if (curve.Points.Any(point => double.IsFinite(point.ValidationLoss)))
            lines.Add(new Line("Validation", steps, [.. curve.Points.Select(point => point.ValidationLoss)]));
        return new(title, new("Updates"), new("Loss on scaled load") { FromZero = true }, lines)
        {
            Caption = $"The weights of update {Words.Fixed(curve.BestStep, 0)} were kept.",
        };
    }
}
