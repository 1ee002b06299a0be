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

    // A meter repeats itself if this share of the readings around do. If those are under this share of its size, the
    // site stands idle at times, and a run there must last over a day.
    private const double RepeatingShare = 0.002;
    private const double IdleShare = 0.1;

    // A run must be this many times longer on a meter that rounds, or at a limit such as an inverter's.
    private const double RoundedTimes = 2;

    // A site is regular if, at a time of the week when it was in use, it is so in this share of the other weeks.
    private const double RegularShare = 0.85;

    public static int ShortestRun(TimeGrid grid) => Math.Max(grid.StepsIn(LeastHours), LeastReadings);

    /// <returns>The runs of a meter that is stuck, and those of a site that stands idle, as a charger may.</returns>
    public static (List<Stretch> Stuck, List<Stretch> Idle) Find(
        double[] readings,
        TimeGrid grid,
        List<(Stretch Block, UsualRange Range)> blocks
    )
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
        List<Stretch> idle = [];
        foreach (Stretch run in runs)
        {
            // Zeros may be a site's weekend, until the same days of another week can show otherwise.
            bool canJudge = readings[run.Start] != 0 || run.Start >= week || run.End + week <= readings.Length;
            int ownWeek = (readings.Length - 1 - run.Start) / week;
            double longestUsual = TimesUsual * UsualRun(run, runs, longestInWeek, ownWeek);
            if (!canJudge || run.Length <= longestUsual)
                continue;
            UsualRange range = blocks.Find(block => block.Block.End > run.Start).Range;
            bool IsIdle(double reading) => Math.Abs(reading) <= IdleShare * range.Size;
            double held = readings[run.Start];
            if (IsIdle(held) && RepeatsAround(readings, run, week, IsIdle))
            {
                if (run.Length > grid.StepsPerDay)
                    (IsRegular(readings, run, week, IsIdle) ? stuck : idle).Add(run);
                continue;
            }
            bool isAtLimit = held <= range.Low || held >= range.High;
            bool mayRepeat = held != 0 && (isAtLimit || RepeatsAround(readings, run, week, reading => reading != 0));
            if (!mayRepeat || run.Length >= RoundedTimes * Math.Max(shortest, longestUsual))
                stuck.Add(run);
        }
        return (stuck, idle);
    }

    /// <summary>Whether the meter repeats such values in the weeks around a run.</summary>
    private static bool RepeatsAround(double[] readings, Stretch run, int week, Predicate<double> counts)
    {
        int known = 0;
        int repeats = 0;
        int end = Math.Min(readings.Length, run.End + WeeksAround * week);
        for (int index = Math.Max(1, run.Start - WeeksAround * week); index < end; index++)
        {
            if (double.IsNaN(readings[index]) || (index >= run.Start && index < run.End))
                continue;
            known++;
            repeats += readings[index] == readings[index - 1] && counts(readings[index]) ? 1 : 0;
        }
        return repeats > RepeatingShare * known;
    }

    /// <summary>Whether the weeks around agree on when the site would have been in use during the run.</summary>
    private static bool IsRegular(double[] readings, Stretch run, int week, Predicate<double> isIdle)
    {
        double pairs = 0;
        double agreeing = 0;
        int lastWeek = WeeksAround + run.Length / week;
        for (int index = run.Start; index < Math.Min(run.End, run.Start + week); index++)
        {
            double[] others =
            [
                .. Enumerable
                    .Sequence(index - WeeksAround * week, index + lastWeek * week, week)
                    .Where(other => other >= 0 && other < readings.Length && (other < run.Start || other >= run.End))
                    .Select(other => readings[other])
                    .Where(double.IsFinite),
            ];
            int inUse = others.Count(reading => !isIdle(reading));
            pairs += inUse * (others.Length - 1);
            agreeing += inUse * (inUse - 1);
        }
        return pairs > 0 && agreeing >= RegularShare * pairs;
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
