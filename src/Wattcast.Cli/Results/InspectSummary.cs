using Wattcast.Files;
using Wattcast.Reports;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Cli.Results;

/// <summary>What inspecting found, as the tables that a terminal, a pipe and a report all show.</summary>
internal sealed class InspectSummary(string title, bool keepsCharts)
{
    private const int MostCharted = 6;

    private readonly List<Inspection> series = [];
    private readonly List<Section> charts = [];

    public string Title => title;

    public string Subtitle =>
        series is [var only]
            ? $"{Words.WithUnit(only.Name, only.Unit)}, every {TimeText.Length(only.Step)}, "
                + $"{Words.Days(only.First.Date, only.Last.Date)}"
            : $"{Words.Fixed(series.Count, 0)} series";

    /// <summary>A topic and its text in each row. A lone series' findings are among them.</summary>
    public ReportTable Decisions =>
        ReportTable.Of(
            series[0].Decisions.Concat(series is [var only] ? only.Findings : []),
            (Column.Text("Topic"), decision => decision.Topic),
            (Column.Text("How it was read"), decision => decision.TextBy(Cures.Text))
        );

    /// <summary>Null for a lone series.</summary>
    public ReportTable? Series =>
        series.Count == 1
            ? null
            : ReportTable.Of(
                series,
                (Column.Text("Series"), found => Words.WithUnit(found.Name, found.Unit)),
                (Column.Text("Days"), found => Words.Days(found.First.Date, found.Last.Date)),
                (Column.Number("Step"), found => TimeText.Length(found.Step)),
                (Column.Number("Mean"), found => Words.Number(found.Mean, found.Mean)),
                (Column.Number("Readings"), found => Words.Fixed(found.Readings, 0)),
                (Column.Number("Missing"), found => Words.Fixed(found.Intervals - found.Readings, 0)),
                (Column.Number("Suspect"), found => Words.Fixed(found.Suspect, 0))
            );

    /// <summary>
    /// Each once, led by its series unless it holds for all. Those that a decision repeats are left out.
    /// </summary>
    public IEnumerable<Notice> Notices =>
        series
            .SelectMany(found => found.Notices.Select(notice => (found.Name, Notice: notice)))
            .Where(each =>
                each.Notice.IsWarning || !series[0].Decisions.Any(decision => decision.Text == each.Notice.Message)
            )
            .GroupBy(each => each.Notice, each => each.Name)
            .SelectMany(same =>
                same.Count() == series.Count
                    ? [same.Key]
                    : same.Select(name => same.Key with { Message = $"{name}: {same.Key.Message}" })
            );

    public void Add(Inspection found, LoadSeries load)
    {
        series.Add(found);
        if (keepsCharts && charts.Count < MostCharted)
        {
            var readings = new Chart(
                "Readings",
                LoadCharts.TimeAxis(load.Grid),
                LoadCharts.LoadAxis(load),
                [LoadCharts.Readings(load, 0, load.Count)]
            );
            charts.Add(new(Words.WithUnit(load.Name, load.Unit), [readings, LoadCharts.HeatMap(load)]));
        }
    }

    public Report ToReport() =>
        new($"How {title} was read")
        {
            Subtitle = Subtitle,
            Lead =
            [
                .. NoticeList.Pointer(Notices),
                .. series.Count > MostCharted
                    ? [$"Only the first {MostCharted} series are drawn."]
                    : Array.Empty<string>(),
            ],
            Sections =
            [
                new("What was decided", [.. new[] { Decisions, Series }.OfType<ReportTable>()]),
                .. charts,
                NoticeList.Section([.. Notices]),
            ],
        };
}
