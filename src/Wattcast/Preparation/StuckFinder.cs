using System.Runtime.InteropServices;
using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>
/// Finds runs of one value that are far longer than is usual for the meter. Nightly or weekly zeros are usual.
/// </summary>
internal static class StuckFinder
{
    // A run is judged against the longest runs of the weeks around, if there are enough for a median.
    private const int WeeksAround = 5;
    private const int LeastWeeks = 3;

    // More than a long weekend is of an ordinary one.
    private const double TimesUsual = 2.5;

    // A coarse meter repeats a value for a few hours, or a few readings, by chance.
    private const double LeastHours = 6;
    private const int LeastReadings = 4;

    public static int ShortestRun(TimeGrid grid) => Math.Max(grid.StepsIn(LeastHours), LeastReadings);

    public static List<Stretch> Find(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        int week = 7 * grid.StepsPerDay;
        int shortest = ShortestRun(grid);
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
            int ownWeek = (readings.Length - 1 - run.Start) / week;
            if (canJudge && run.Length > TimesUsual * UsualRun(run, runs, longestInWeek, ownWeek))
                stuck.Add(run);
        }
        return stuck;
    }

    /// <summary>
    /// The median of the longest run in each of the weeks around, or with too few weeks, the longest other run.
    /// </summary>
    private static double UsualRun(Stretch run, List<Stretch> runs, int[] longestInWeek, int ownWeek)
    {
        List<double> others = [];
        int lastWeek = Math.Min(longestInWeek.Length - 1, ownWeek + WeeksAround);
        for (int week = Math.Max(0, ownWeek - WeeksAround); week <= lastWeek; week++)
        {
            if (week != ownWeek && longestInWeek[week] > 0)
                others.Add(longestInWeek[week]);
        }
        return others.Count >= LeastWeeks
            ? Statistics.Median(CollectionsMarshal.AsSpan(others))
            : runs.Where(other => other != run).Select(other => other.Length).DefaultIfEmpty(1).Max();
    }
}
