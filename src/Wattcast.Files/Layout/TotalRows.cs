using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Leaves out rows that cover more time than the readings among which they stand.</summary>
internal sealed class TotalRows(RawTable table)
{
    // A row through the spring change is this much longer on the clock.
    private const int ClockChange = NodaConstants.SecondsPerHour;

    // Each length in seconds, and the line from which it holds.
    private readonly List<int> lines = [];
    private readonly List<long> lengths = [];
    private readonly Examples<int> totals = new();

    /// <summary>To be told of each row in turn.</summary>
    public void Add(int line, long length)
    {
        if (lengths.Count > 0 && lengths[^1] == length)
            return;
        lines.Add(line);
        lengths.Add(length);
    }

    public IReadOnlyList<Part> LeaveOut(IReadOnlyList<Part> parts)
    {
        if (lengths.Count < 2)
            return parts;
        Part[] kept =
        [
            .. parts.GroupBy(part => string.Join('\n', part.Identity)).SelectMany(meter => OfMeter([.. meter])),
        ];
        if (totals.Count > 0)
            table.Note(
                new(
                    NoticeKind.Duplicate,
                    "totals_left_out",
                    $"Left out {Wording.Count(totals.Count, "total")} for a longer time than the readings: "
                        + $"{totals.Describe(table.Lines.Place)}.",
                    [("count", totals.Count)]
                )
            );
        return kept;
    }

    private IEnumerable<Part> OfMeter(Part[] parts)
    {
        var counts = parts.Where(part => !part.IsRuledOut).SelectMany(Readings).CountBy(row => row.Length).ToArray();
        var (usual, count) = counts.OrderByDescending(one => one.Value).ThenBy(one => one.Key).FirstOrDefault();
        // Rows with no usual length end something other than their interval, such as a billing period.
        if (count == 0 || count * 3 < counts.Sum(one => one.Value))
            return parts;
        return parts.Select(part => WithoutTotals(part, usual)).OfType<Part>();
    }

    // Null if it has nothing else.
    private Part? WithoutTotals(Part part, long usual)
    {
        var shortest = Readings(part)
            .AggregateBy(row => row.Stamp, long.MaxValue, (least, row) => Math.Min(least, row.Length))
            .ToDictionary();
        HashSet<int> found = [];
        foreach (var (stamp, line, length) in Readings(part))
        {
            // A somewhat longer row may be a change of step, unless a shorter one starts with it.
            if (length > Math.Max(usual, ClockChange) + ClockChange || length > 1.5 * shortest[stamp])
            {
                found.Add(line);
                totals.Add(line);
            }
        }
        return found.Count == 0 ? part
            : found.Count == part.Rows.Count ? null
            : part with { Rows = Sums.Without(part.Rows, found, table.Inputs.Count) };
    }

    private IEnumerable<(Stamp Stamp, int Line, long Length)> Readings(Part part) =>
        Part.RowsOf(part.Rows)
            .Where(row => !double.IsNaN(part.Rows.Loads[row.Row]))
            .Select(row => (row.Stamp, row.Line, Length: LengthAt(row.Line)))
            .Where(row => row.Length > 0);

    private long LengthAt(int line)
    {
        int at = lines.BinarySearch(line);
        return lengths[at >= 0 ? at : ~at - 1];
    }
}
