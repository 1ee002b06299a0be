using MathNet.Numerics.Statistics;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Fleets;

/// <summary>
/// The spread of a fleet's errors, its worst meters and those with suspect data. It keeps one number for each meter.
/// </summary>
internal sealed class FleetSummary
{
    public const int LeastSeries = 4;
    private const int MostWorst = 15,
        MostSuspect = 30,
        Bins = 30;

    private readonly List<double> wapes = [];
    private readonly PriorityQueue<(string Series, double Wape), double> worst = new();
    private readonly List<(string Series, Notice Notice)> warned = [],
        gappy = [];
    private int suspect;

    public IEnumerable<KeyFigure> Figures =>
        [
            .. wapes.Count == 0
                ? []
                : new KeyFigure[]
                {
                    new("Median meter", Words.Percent(wapes.Median(), 1), "error (WAPE)"),
                    new("Nine in ten", Words.Percent(wapes.Quantile(0.9), 1), "or less error"),
                },
            new("Suspect data", Words.Fixed(suspect, 0), suspect == 1 ? "meter" : "meters"),
        ];

    public IEnumerable<Section> Sections =>
        [
            .. wapes.Count == 0
                ? []
                : new Section[] { new("The spread of errors", [Spread()]), new("The worst meters", [Worst()]) },
            new(
                "Meters with suspect data",
                [suspect == 0 ? new Prose("No meter has gaps, spikes, repeated rows or stuck readings.") : Suspect()]
            ),
        ];

    /// <param name="series">A meter.</param>
    /// <param name="wape">NaN if it was not measured.</param>
    /// <param name="notices">Those about its readings make it suspect.</param>
    public void Add(string series, double wape, IEnumerable<Notice> notices)
    {
        if (double.IsFinite(wape))
        {
            wapes.Add(wape);
            worst.Enqueue((series, wape), wape);
            if (worst.Count > MostWorst)
                worst.Dequeue();
        }
        if (
            notices
                .Where(notice =>
                    notice.Kind is NoticeKind.Gap or NoticeKind.Duplicate or NoticeKind.Spike or NoticeKind.Stuck
                )
                .MaxBy(notice => notice.IsWarning)
            is not { } gravest
        )
            return;
        suspect++;
        if ((gravest.IsWarning ? warned : gappy) is { Count: < MostSuspect } listed)
            listed.Add((series, gravest));
    }

    private Chart Spread()
    {
        double width = Math.Max(0.01, wapes.Quantile(0.99) / Bins);
        var counts = new double[Bins + 1];
        foreach (double wape in wapes)
            counts[(int)Math.Min(Bins, wape / width)]++;
        return new(
            "Meters by their error",
            new("Error as a share of the meter's mean load (WAPE, %)"),
            new("Meters"),
            [new Bars("Meters", Positions.Numbers(counts.Select((_, bin) => (bin + 0.5) * width)), counts)]
        )
        {
            Caption = "The last bar also holds every larger error.",
        };
    }

    private ReportTable Worst() =>
        ReportTable.Of(
            worst.UnorderedItems.Select(item => item.Element).OrderByDescending(meter => meter.Wape),
            (Column.Text("Series"), meter => meter.Series),
            (Column.Number("WAPE"), meter => Words.Percent(meter.Wape, 1))
        ) with
        {
            Caption = "--load NAME gives the whole report of one.",
        };

    private ReportTable Suspect() =>
        ReportTable.Of(
            warned.Concat(gappy).Take(MostSuspect),
            (Column.Text("Series"), meter => meter.Series),
            (Column.Text("What was found"), meter => Cures.Text(meter.Notice))
        ) with
        {
            Caption =
                suspect > MostSuspect
                    ? $"{MostSuspect} of {Words.Fixed(suspect, 0)}, warnings first. --json has them all."
                    : null,
        };
}
