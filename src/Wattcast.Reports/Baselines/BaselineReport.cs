using Wattcast.DemandResponse.Baselines;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Baselines;

/// <summary>The report of <c>dr baseline</c>.</summary>
internal sealed class BaselineReport(string method)
{
    private const int MostCharts = 12,
        HoursAround = 6;

    private readonly SeriesPages pages = new([Column.Text("Series"), Column.Number("Shed"), Column.Number("Warnings")]);

    public void Add(BaselineResult result, IEnumerable<Notice> fileNotices) =>
        pages.Add(
            () =>
                [
                    result.Load.Name,
                    Words.Amount(result.Shed, result.Load.Unit.EnergySymbol),
                    Words.Fixed(result.Notices.Count(one => one.IsWarning), 0),
                ],
            () => Page(result, [.. fileNotices.Union(result.Notices)])
        );

    public Report Build() =>
        pages.Build(
            new($"Event baselines for {Words.Fixed(pages.Count, 0)} series")
            {
                Subtitle = $"Method: {method}",
                Lead = [BaselineTables.NotCertified],
            }
        );

    private Report Page(BaselineResult result, Notice[] notices) =>
        new($"Event baselines: {result.Load.Name}")
        {
            Subtitle = $"{result.Load.Zone.Id} · Method: {method}",
            Lead = [BaselineTables.Verdict(result), .. NoticeList.Pointer(notices)],
            Sections =
            [
                new(
                    "What was shed",
                    [
                        BaselineTables.Events(result) with
                        {
                            Caption =
                                result.Events.Count > MostCharts ? $"The latest {MostCharts} are drawn below." : null,
                        },
                        .. result.Events.TakeLast(MostCharts).Select(Draw),
                    ]
                ),
                new(
                    "How far to trust it",
                    [
                        .. result.Errors.Count > 0 ? [BaselineTables.Errors(result)] : Array.Empty<Block>(),
                        new Prose(BaselineTables.NotCertified),
                    ]
                ),
                NoticeList.Section(notices),
            ],
        };

    private static Chart Draw(EventBaseline one)
    {
        TimeGrid grid = one.Load.Grid;
        // Each value holds through its interval, so it is drawn at both ends.
        Positions Edges(IEnumerable<int> indexes) =>
            Positions.Times(grid, indexes.SelectMany(index => new[] { index, index + 1 }));
        static double[] Held(IEnumerable<double> values) => [.. values.SelectMany(value => new[] { value, value })];

        int first = Math.Max(0, one.Span.Start - grid.StepsIn(HoursAround)),
            end = Math.Min(one.Load.Count, one.Span.End + grid.StepsIn(HoursAround));
        Positions times = Edges(one.Span.Indexes);
        List<Trace> traces =
        [
            new Line(
                "Readings",
                Edges(Enumerable.Range(first, end - first)),
                Held(one.Load.Values[first..end].ToArray())
            )
            {
                Colour = Colour.Ink,
                Markers = false,
            },
            new Line("Baseline", times, Held(one.Values)) { Colour = Colour.Blue, Markers = false },
        ];
        if (one.Band is var (low, high))
            traces.Insert(0, new Band("80% band", times, Held(low), Held(high)) { Colour = Colour.Blue });
        return new(BaselineTables.When(one), LoadCharts.TimeAxis(grid), LoadCharts.LoadAxis(one.Load), traces)
        {
            Caption =
                one.LikeDays.Count > 0 ? $"Like days: {string.Join(", ", one.LikeDays.Select(Words.Day))}." : null,
        };
    }
}
