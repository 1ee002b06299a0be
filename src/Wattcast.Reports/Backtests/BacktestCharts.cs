using System.Globalization;
using Wattcast.Reports.Charts;
using Wattcast.Series;

namespace Wattcast.Reports.Backtests;

/// <summary>The charts of one series' backtests. A model has the same colour in each.</summary>
/// <param name="load">The series.</param>
/// <param name="ranked">Best first. Only as many are drawn as there are colours.</param>
internal sealed class BacktestCharts(LoadSeries load, IReadOnlyList<TestedModel> ranked)
{
    private const int MostLinesOverTime = 3;
    private const int MostHistograms = 2;

    private TestedModel Best => ranked[0];

    private Axis MaeAxis => new(Words.WithUnit("Mean absolute error", load.Unit)) { FromZero = true };

    private Axis ErrorAxis => new(Words.WithUnit("Forecast minus reading", load.Unit));

    public Chart OverTime()
    {
        TimeGrid grid = load.Grid;
        (int first, int end) = Best.Detail.Span;
        int shown = Math.Max(120, 14 * grid.StepsPerDay);
        bool thinned = Best.Detail.Latest().IsThinned,
            zoomed = !thinned && end - first > shown;
        IEnumerable<Trace> models = Each(model => model.Detail.Latest().ToLine(model.Name, grid))
            .Take(MostLinesOverTime);
        return new(
            "Readings and forecasts over time",
            LoadCharts.TimeAxis(grid),
            LoadCharts.LoadAxis(load),
            [LoadCharts.Readings(load, first, end), .. models]
        )
        {
            Window = zoomed ? (grid.Zoned(end - shown).LocalDateTime, grid.Zoned(end).LocalDateTime) : null,
            Caption =
                "Each interval shows the last forecast that was issued for it. "
                + (
                    thinned
                        ? "The test is long, so lines keep only the highest and lowest value of each short stretch. "
                        : ""
                )
                + (zoomed ? "Drag to zoom in; double-click to see the whole test." : "Drag to zoom in."),
        };
    }

    public Chart Scatter()
    {
        var sample = Best.Detail.Sample;
        double[] ends = [sample.Items.Min(point => point.Actual), sample.Items.Max(point => point.Actual)];
        var actuals = Positions.Numbers(sample.Items.Select(point => point.Actual));
        return new(
            "Forecast against reading",
            LoadCharts.LoadAxis(load, "Reading"),
            LoadCharts.LoadAxis(load, "Forecast"),
            [
                new Scatter(Best.Name, actuals, [.. sample.Items.Select(point => point.Forecast)]),
                new Line("Perfect", Positions.Numbers(ends), ends)
                {
                    Colour = Colour.Ink,
                    Dashed = true,
                    Width = 1.2,
                },
            ]
        )
        {
            Caption = $"Points above the line were forecast too high.{Sampled}",
        };
    }

    public Chart? Coverage() =>
        Best.Detail.Coverage.Count == 0
            ? null
            : new(
                "Promised against measured coverage",
                new("Band"),
                new("Readings inside (%)") { FromZero = true },
                [
                    new Bars("Promised", BandNames, BacktestDetail.PromisedBands) { Colour = new(0xC5CDD5) },
                    .. Each(model => new Bars(model.Name, BandNames, model.Detail.Coverage)),
                ]
            )
            {
                Caption = "A bar below its grey promise means that the band was too narrow.",
            };

    public Chart ByLead()
    {
        bool inDays = load.Grid.IsDaily || Best.Detail.DaysAhead > 7;
        return new(
            "By time ahead",
            new(inDays ? "Days ahead" : "Hours ahead"),
            MaeAxis,
            [
                .. Each(model =>
                    MaeLine(model.Name, model.Detail.ByLead, inDays ? load.Step.TotalDays : load.Step.TotalHours)
                ),
            ]
        )
        {
            Caption = load.Grid.IsDaily
                ? null
                : "Where forecasts are issued once a day, this also follows the time of day.",
        };
    }

    public Chart? ByHour() =>
        load.Grid.IsDaily
            ? null
            : new(
                "By time of day",
                new("Hour, local time") { TickEvery = 3 },
                MaeAxis,
                [.. Each(model => MaeLine(model.Name, model.Detail.ByHour, 1))]
            );

    public Chart ByWeekday() => ByDays("By day of the week", day => day.Weekday, LoadCharts.Weekday);

    /// <summary>In the order of the test. The same month of several years is one bar.</summary>
    public Chart ByMonth()
    {
        int start = Best.Result.From.Month - 1;
        return ByDays(
            "By month",
            day => (day.Date.Month + 11 - start) % 12,
            month => CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames[(month + start) % 12]
        );
    }

    public Chart Histogram() =>
        new(
            "How often each error occurs",
            ErrorAxis,
            new("Share of points (%)"),
            [.. Each(model => new Histogram(model.Name, Errors(model))).Take(MostHistograms).Reverse()]
        )
        {
            Caption = $"Tall and centred on zero is best.{Sampled}",
        };

    public Chart Violins() =>
        new("The spread of errors", new(), ErrorAxis, [.. Each(model => new Violin(model.Name, Errors(model)))])
        {
            Caption = $"Each box holds the middle half of the errors.{Sampled}",
        };

    public Chart WorstForecast(ForecastColumns columns)
    {
        Forecast worst = Best.Detail.Worst!.Forecast;
        return new(
            "The worst single forecast, "
                + $"issued on {Words.Date(worst.Origin.Date)} at {Words.Clock(worst.Origin.TimeOfDay)}",
            LoadCharts.TimeAxis(load.Grid),
            LoadCharts.LoadAxis(load),
            [
                .. LoadCharts.Traces(worst, columns, Colour.At(0)),
                LoadCharts.Readings(load, worst.First - Math.Max(6, worst.Count / 2), worst.First + worst.Count),
            ]
        );
    }

    private static Positions BandNames =>
        Positions.Labels(BacktestDetail.PromisedBands.Select(band => Words.Percent(band, 0)));

    private string Sampled =>
        Best.Detail.Sample is var sample && sample.Seen > sample.Items.Count
            ? $" A sample of {Words.Fixed(sample.Items.Count, 0)} of {Words.Count(sample.Seen, "point")}."
            : "";

    private static double[] Errors(TestedModel model) =>
        [.. model.Detail.Sample.Items.Select(point => point.Forecast - point.Actual)];

    private static Line MaeLine(string name, ErrorTally tally, double perKey) =>
        new(
            name,
            Positions.Numbers(tally.InOrder.Select(entry => entry.Key * perKey)),
            [.. tally.InOrder.Select(entry => entry.Sums.Mae)]
        );

    private Chart ByDays(string title, Func<ClockTime, int> group, Func<int, string> label) =>
        new(
            title,
            new(),
            MaeAxis,
            [
                .. Each(model =>
                {
                    var groups = model
                        .Detail.ByDay.InOrder.GroupBy(day => group(ClockTime.OfDay(day.Key)))
                        .OrderBy(days => days.Key)
                        .ToList();
                    return new Bars(
                        model.Name,
                        Positions.Labels(groups.Select(days => label(days.Key))),
                        [.. groups.Select(days => days.Sum(day => day.Sums.Absolute) / days.Sum(day => day.Sums.Count))]
                    );
                }),
            ]
        );

    private IEnumerable<Trace> Each(Func<TestedModel, Trace> draw) =>
        ranked.Take(Colour.Count).Select((model, rank) => draw(model) with { Colour = Colour.At(rank) });
}
