using System.Runtime.InteropServices;
using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Finds runs of one value that are far longer than is usual for the meter. Nightly or weekly zeros are usual.</summary>
internal static class StuckFinder
{
    private const int WeeksAround = 5;
    private const double TimesUsual = 2.5;

    public static int ShortestRun(TimeGrid grid) => Math.Max(grid.StepsIn(6), 4);

    public static List<Stretch> Find(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        int week = 7 * grid.StepsPerDay,
            shortest = ShortestRun(grid);
        var longestInWeek = new int[(readings.Length + week - 1) / week];
        List<Stretch> runs = [];
        for (int start = 0, end; start < readings.Length; start = end)
        {
            for (end = start + 1; end < readings.Length && readings[end] == readings[start]; )
                end++;
            if (double.IsNaN(readings[start]))
                continue;
            ref int longest = ref longestInWeek[(readings.Length - 1 - start) / week];
            longest = Math.Max(longest, end - start);
            if (end - start >= shortest && end - start < readings.Length)
                runs.Add(new(start, end));
        }
        List<Stretch> stuck = [];
        foreach (Stretch run in runs)
        {
            // Zeros may be a site's weekend, until the same days of another week can show otherwise.
            bool canJudge = readings[run.Start] != 0 || run.Start >= week || run.End + week <= readings.Length;
            if (
                canJudge
                && run.Length
                    > TimesUsual * UsualRun(run, runs, longestInWeek, (readings.Length - 1 - run.Start) / week)
            )
                stuck.Add(run);
        }
        return stuck;
    }

    /// <summary>The median of the longest run in each of the weeks around, or with too few weeks, the longest other run.</summary>
    private static double UsualRun(Stretch run, List<Stretch> runs, int[] longestInWeek, int ownWeek)
    {
        List<double> others = [];
        for (
            int week = Math.Max(0, ownWeek - WeeksAround);
            week <= Math.Min(longestInWeek.Length - 1, ownWeek + WeeksAround);
            week++
        )
        {
            if (week != ownWeek && longestInWeek[week] > 0)
                others.Add(longestInWeek[week]);
        }
        return others.Count >= 3
            ? Statistics.Median(CollectionsMarshal.AsSpan(others))
            : runs.Where(other => other != run).Select(other => other.Length).DefaultIfEmpty(1).Max();
    }
}
