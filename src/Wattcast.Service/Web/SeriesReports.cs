using NodaTime;
using Wattcast.Reports;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Forecasts;
using Wattcast.Reports.Pages;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web;

/// <summary>
/// A series' latest forecast and its record, as a report that its page shows and that can be downloaded.
/// </summary>
internal sealed class SeriesReports(ReadingStore readings, ForecastStore forecasts, ScoreStore scores)
{
    private const int DaysRead = 35,
        DaysCompared = 14;

    public async Task<Report> BuildAsync(SeriesRow row, ForecastRow latest, Instant now)
    {
        long last = row.LastReading!.Value;
        long DaysBack(int days) => last - (long)days * TimeGrid.SecondsPerDay;
        LoadSeries load = (await readings.LoadAsync(row, Instant.FromUnixTimeSeconds(DaysBack(DaysRead))))!;
        LiveAccuracy live = await scores.AccuracyAsync(row.Id, DaysBack(OverviewStore.AccuracyDays));
        List<ForecastRow> earlier = await forecasts.LastOfEachDayAsync(row.Id, DaysBack(DaysCompared), last);
        Forecast forecast = latest.ToForecast(row);
        var summary = new ForecastSummary(forecast, row.Settings.Limit);
        var ahead = Ahead.Of(forecast, row.Settings.Limit, now);
        IEnumerable<string> lead = ahead?.Lead() ?? [$"All that was forecast is past. {summary.Lead().First()}"];
        KeyFigure[] expected = latest.Content.ExpectedWape is { } wape
            ? [new("Past error", Words.Percent(wape, 1), "of the mean load, on unseen days")]
            : [];
        return new(row.Title)
        {
            Subtitle =
                $"{Words.Days(forecast[0].Time.Date, forecast[^1].Time.Date)} · {load.Zone.Id} · Issued "
                + $"{Show.Time(latest.IssuedAt, load.Zone)}",
            Lead = [.. lead, .. NoticeList.Pointer(forecast.Notices)],
            Figures = [.. ahead?.Figures() ?? summary.Figures(), .. expected],
            Sections =
            [
                new("What to expect", [Outlook(load, forecast, row.Settings.Limit), .. summary.Blocks()]),
                new(
                    "How earlier forecasts did",
                    [.. Accuracy(live), .. Earlier(load, [.. earlier.Select(past => past.ToForecast(row))])]
                ),
                .. latest.Content.Explain(forecast) is { } why ? new[] { WhySection.Of(why, load.Unit) } : [],
                NoticeList.Section(forecast.Notices),
            ],
        };
    }

    private static Chart Outlook(LoadSeries load, Forecast forecast, double? limit)
    {
        Chart chart = ForecastReport.Outlook(load, forecast, ForecastColumns.Default);
        if (limit is not { } level)
            return chart;
        int end = load.Grid.IndexOf(forecast.Grid[forecast.First + forecast.Count]);
        var line = new Line("Limit", Positions.Times(load.Grid, [0, end]), [level, level])
        {
            Dashed = true,
            Colour = Colour.Vermilion,
        };
        return chart with { Traces = [.. chart.Traces, line] };
    }

    private static Block[] Accuracy(LiveAccuracy live) =>
        live.Scored == 0
            ?
            [
                new Prose(
                    "No recent forecast has been scored yet. "
                        + "Each one is kept, and compared here with the readings as they arrive."
                ),
            ]
            :
            [
                new KeyFigures([
                    new("Live error", Words.Percent(live.Wape ?? double.NaN, 1), "of the mean load (WAPE)"),
                    new("80% band", Words.Percent(live.Coverage80 ?? double.NaN, 0), "of readings fell inside"),
                    new(
                        "Scored",
                        Words.Count(live.Forecasts, "forecast"),
                        $"in the last {OverviewStore.AccuracyDays} days of readings"
                    ),
                ]),
            ];

    private static Block[] Earlier(LoadSeries load, Forecast[] issued)
    {
        var points = new Dictionary<int, ForecastPoint>();
        foreach (ForecastPoint point in issued.SelectMany(forecast => forecast))
        {
            int index = load.Grid.IndexOf(point.Time.ToInstant());
            if (index >= 0 && index < load.Count)
                points[index] = point;
        }
        if (points.Count == 0)
            return [];
        int first = points.Keys.Min();
        int[] indexes = [.. Enumerable.Range(first, load.Count - first)];
        var times = Positions.Times(load.Grid, indexes);
        double[] values =
        [
            .. indexes.Select(index => points.TryGetValue(index, out ForecastPoint point) ? point.Value : double.NaN),
        ];
        return
        [
            new Chart(
                "Readings against earlier forecasts",
                LoadCharts.TimeAxis(load.Grid),
                LoadCharts.LoadAxis(load),
                [
                    LoadCharts.Readings(load, first, load.Count),
                    new Line("Forecast, as issued", times, values) { Colour = Colour.Blue },
                ]
            )
            {
                Caption = "Of each day's forecasts the last is drawn, until the next day's takes over.",
            },
        ];
    }
}
