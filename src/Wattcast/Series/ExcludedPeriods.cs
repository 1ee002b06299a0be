using NodaTime;
using static System.FormattableString;

namespace Wattcast.Series;

/// <summary>Periods that say nothing of a site's normal load, such as events and outages.</summary>
internal sealed class ExcludedPeriods
{
    // In order, and apart from each other. Period i runs from starts[i] up to ends[i].
    private readonly List<Instant> starts = [];
    private readonly List<Instant> ends = [];

    /// <param name="periods">In any order. They may overlap, or be open at either end.</param>
    public ExcludedPeriods(IEnumerable<Interval> periods)
    {
        static Instant Start(Interval period) => period.HasStart ? period.Start : Instant.MinValue;
        foreach (Interval period in periods.OrderBy(Start))
        {
            Instant end = period.HasEnd ? period.End : Instant.MaxValue;
            if (ends.Count > 0 && Start(period) <= ends[^1])
            {
                ends[^1] = Instant.Max(ends[^1], end);
            }
            else if (end > Start(period))
            {
                starts.Add(Start(period));
                ends.Add(end);
            }
        }
    }

    public IReadOnlyList<Interval> All => [.. starts.Zip(ends, (start, end) => new Interval(start, end))];

    /// <summary>Whether any part of an interval is excluded.</summary>
    public bool Touch(TimeGrid grid, int index)
    {
        int found = ends.BinarySearch(grid[index]);
        int firstEndingLater = found >= 0 ? found + 1 : ~found;
        return firstEndingLater < starts.Count && starts[firstEndingLater] < grid[index + 1];
    }

    /// <summary>
    /// The series with no reading in any interval that a period touches. It ends where it did, so no origin moves.
    /// </summary>
    public LoadSeries Mask(LoadSeries load)
    {
        if (starts.Count == 0 || load.Count == 0)
            return load with { Excluded = this };
        double[] values = load.Values.ToArray();
        int periods = 0;
        Instant first = load.Grid[0];
        Instant last = load.Grid[load.Count];
        foreach ((Instant start, Instant end) in starts.Zip(ends))
        {
            if (end <= first || start >= last)
                continue;
            int from = load.Grid.IndexOf(Instant.Max(start, first));
            int until = load.Grid.IndexFrom(Instant.Min(end, last));
            values.AsSpan(from..until).Fill(double.NaN);
            periods++;
        }
        LoadSeries masked = load.WithValues(values, keepsEnd: true);
        return masked with
        {
            Excluded = this,
            Metered = load.Values[^masked.Count..].ToArray(),
            Notices = [.. load.Notices, Describe(periods)],
        };
    }

    private static Notice Describe(int periods)
    {
        string message = periods switch
        {
            0 => "No excluded period lies within these readings.",
            1 => "1 excluded period is neither learned from nor scored.",
            _ => Invariant($"{periods:N0} excluded periods are neither learned from nor scored."),
        };
        return new(NoticeKind.Assumed, "periods_excluded", message, [("count", periods)]);
    }
}
