using NodaTime;
using NodaTime.Text;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Reads periods: START/END on each line, as times or as whole days, and any comment after a #.</summary>
internal static class PeriodList
{
    // A daily event for over two centuries.
    private const int MostPeriods = 100_000;

    private const string Cure = "Write START/END, such as 2025-06-04T14:00/2025-06-04T17:00 or 2025-08-04/2025-08-15.";

    /// <param name="lines">A period each, or blank.</param>
    /// <param name="source">What stands before a line's number in an error.</param>
    /// <param name="zone">For times without an offset.</param>
    /// <exception cref="WattcastException">A line is no period.</exception>
    public static List<Interval> Parse(IEnumerable<string> lines, string source, DateTimeZone zone)
    {
        List<Interval> periods = [];
        foreach ((int index, string whole) in lines.Index())
        {
            WattcastException Error(string message) =>
                new(FormattableString.Invariant($"{source} {index + 1}: {message}"));
            string line = whole.Split('#')[0].Trim();
            if (line == "")
                continue;
            if (
                line.Split('/', StringSplitOptions.TrimEntries) is not [string first, string last]
                || Edge(first, zone, isEnd: false) is not { } start
                || Edge(last, zone, isEnd: true) is not { } end
            )
                throw Error($"{Wording.Quote(line)} is not a period. {Cure}");
            if (end <= start)
                throw Error("the period does not end after it starts. Give the start first.");
            if (periods.Count == MostPeriods)
                throw Error(
                    $"the limit is {Wording.Count(MostPeriods, "period")}. Leave out those before the readings."
                );
            periods.Add(new(start, end));
        }
        return periods;
    }

    // A date stands for its whole day, and a time that the clocks repeat for whichever makes the period longer.
    private static Instant? Edge(string text, DateTimeZone zone, bool isEnd)
    {
        if (LocalDatePattern.Iso.Parse(text) is { Success: true, Value: { Year: > 1 and < 9990 } day })
            return zone.AtLeniently(day.PlusDays(isEnd ? 1 : 0).AtMidnight()).ToInstant();
        if (EventWindow.ParseEdge(text) is not { } edge)
            return null;
        if (edge.Offset is { } offset)
            return edge.Time.WithOffset(offset).ToInstant();
        return isEnd && zone.MapLocal(edge.Time) is { Count: 2 } repeated
            ? repeated.Last().ToInstant()
            : zone.AtLeniently(edge.Time).ToInstant();
    }
}
