using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Finds ways of writing a time that only the end of an interval has, and rewrites them as the moment meant.
/// </summary>
internal static class EndSigns
{
    private const int Day = TimeGrid.SecondsPerDay;
    private const int Quarter = 900;

    /// <param name="series">Its rows from <paramref name="firstLine"/> on are looked at.</param>
    /// <param name="firstLine">Where the file starts in the table's sequence of lines.</param>
    /// <returns>The sign that was found.</returns>
    public static string? Rewrite(RawSeries series, int firstLine)
    {
        StampRun[] runs = series.RunsFrom(firstLine);
        Stamp[] edges = [.. runs.SelectMany(run => run.Edges)];
        if (edges.Length < 2)
            return null;
        if (ClosesDaysWithMidnight(runs))
        {
            series.Restamp(stamp => stamp.SecondOfDay == 0 ? stamp.At(Day) : stamp, firstLine);
            return "00:00 comes last in its day, and means 24:00";
        }
        foreach (int early in (int[])[60, 1])
        {
            bool all = edges.All(stamp => (stamp.SecondOfDay + early) % Quarter == 0);
            bool lastOfDay =
                edges.Any(stamp => stamp.SecondOfDay + early == Day)
                && edges.All(stamp =>
                    stamp.SecondOfDay + early == Day || stamp.SecondOfDay % 300 == 0 && stamp.SecondOfDay > 0
                );
            if (all || lastOfDay)
            {
                series.Restamp(
                    stamp => (stamp.SecondOfDay + early) % Quarter == 0 ? stamp.At(early) : stamp,
                    firstLine
                );
                return $"times such as {(early == 1 ? "23:59:59" : "23:59")} are the last of an interval";
            }
        }
        return null;
    }

    // 23:45, then 00:00 of the same date, then the next date. A day that is given twice goes on with the same date.
    private static bool ClosesDaysWithMidnight(StampRun[] runs)
    {
        int closed = runs.Zip(runs.Skip(1))
            .Count(pair =>
                pair.First.Count > 2
                && pair.First.Step is > 0 and < Day
                && pair.Second.First.SecondOfDay == 0
                && pair.First[pair.First.Count].Clock == pair.Second.First.Clock + Day
                && (pair.Second.Count == 1 || pair.Second.Step > Day)
            );
        return closed > 0
            && closed * 2 > runs.Sum(run => Enumerable.Range(0, run.Count).Count(index => run[index].SecondOfDay == 0));
    }
}
