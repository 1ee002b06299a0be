using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Turns the readings of a register that counts up into the energy of each interval.</summary>
internal static class RegisterDifferences
{
    // A register that stays low for more readings than this was reset or replaced.
    private const int LongestDip = 200;

    /// <param name="totals">The register at the start of each interval. It is overwritten.</param>
    /// <param name="grid">Their times.</param>
    /// <param name="notices">Told of resets, dips and gaps.</param>
    public static void Take(double[] totals, TimeGrid grid, List<Notice> notices)
    {
        int[] read = [.. Enumerable.Range(0, totals.Length).Where(index => !double.IsNaN(totals[index]))];
        Examples<int> resets = new(),
            strays = new(),
            gaps = new();
        double Total(int at) => totals[read[at]];
        for (int at = 1; at < read.Length; at++)
        {
            if (!(Total(at) < Total(at - 1)))
                continue;
            var (first, end) = Strays(at, read.Length, Total);
            if (first == end)
                resets.Add(read[at]);
            for (int stray = first; stray < end; stray++)
            {
                totals[read[stray]] = double.NaN;
                strays.Add(read[stray]);
            }
            at = Math.Max(at, end);
        }

        for (int index = 0, last = read[^1]; index < totals.Length; index++)
        {
            double next = index < last ? totals[index + 1] : double.NaN;
            if (index < last && !double.IsNaN(totals[index]) && double.IsNaN(next))
                gaps.Add(index);
            totals[index] = next >= totals[index] ? Difference(next, totals[index]) : double.NaN;
        }

        notices.Add(
            new(
                NoticeKind.Assumed,
                "running_total",
                "The values are a meter's running total. Each interval was given the rise from its start to its end."
            )
        );
        Tell(
            resets,
            "total_reset",
            "The total starts again from a lower value, and the interval before is left missing",
            isWarning: true
        );
        Tell(
            strays,
            "total_strays",
            "The total leaves its course and comes back, and these readings are left out",
            isWarning: true
        );
        Tell(
            gaps,
            "total_has_gap",
            "The rise across a gap in the totals belongs to no one interval, and is left out",
            isWarning: false
        );

        void Tell(Examples<int> cases, string code, string what, bool isWarning)
        {
            if (cases.Count > 0)
                notices.Add(
                    new(
                        NoticeKind.Gap,
                        code,
                        $"{what}: {cases.Describe(index => TimeText.Short(grid.Zoned(index)))}.",
                        [("count", cases.Count)],
                        isWarning
                    )
                );
        }
    }

    /// <summary>
    /// The readings that are wrong, given that the one at <paramref name="fall"/> is below the one before. None, for a
    /// reset.
    /// </summary>
    private static (int First, int End) Strays(int fall, int count, Func<int, double> total)
    {
        double high = total(fall - 1),
            low = total(fall);
        int back = fall + 1;
        while (back < count && back - fall <= LongestDip && total(back) < high)
            back++;
        // A dip ends with a jump. A register that was reset climbs back by small steps, if at all.
        bool comesBack = back < count && total(back) >= high;
        if (comesBack && (back - fall == 1 || total(back) - total(back - 1) >= 0.9 * (high - low)))
            return (fall, back);

        // Otherwise the readings before may have been too high, if the course goes on from those before them.
        int first = fall - 1;
        while (first > 0 && fall - first <= LongestDip && total(first - 1) > low)
            first--;
        bool jumped = first > 0 && total(first - 1) <= low && total(first) - total(first - 1) >= 0.9 * (high - low);
        return jumped ? (first, fall) : (fall, fall);
    }

    // As decimals, so that 37389.905 - 37389.7 has the digits that the file has.
    private static double Difference(double later, double earlier) =>
        Math.Max(Math.Abs(later), Math.Abs(earlier)) < 1e15
            ? (double)((decimal)later - (decimal)earlier)
            : later - earlier;
}
