using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Finds readings at or near zero on a meter that does not go there by itself.</summary>
internal static class DeadFinder
{
    // A meter whose lows are above this share of its highs does not reach zero by itself.
    private const double FarFromZeroShare = 0.15;

    // A meter is dead below this share of its usual low, or if it also exports, for a day below this share of its size.
    private const double DeadShareOfLow = 0.08;
    private const double DeadShareOfSize = 0.01;
    private const double LeastHours = 6;

    // A quiet spell that outlasts a weekend is no part of the usual range. Nor is the latest, once other weekends show.
    private const double QuietShareOfSize = 0.03;
    private const int LongSpellDays = 3;
    private const int DaysForWeekends = 21;

    /// <returns>The moments at zero of a meter that is otherwise never near it, and longer spells near zero.</returns>
    public static (List<Stretch> Dropouts, List<Stretch> Dead) Find(
        double[] readings,
        TimeGrid grid,
        List<(Stretch Block, UsualRange Range)> blocks
    )
    {
        List<Stretch> dropouts = [];
        List<Stretch> dead = [];
        List<Stretch> still = [];
        foreach ((Stretch block, UsualRange range) in WithoutLongSpells(readings, grid.StepsPerDay, blocks))
        {
            double nearZero = range.Low >= 0 ? DeadShareOfLow * range.Low : DeadShareOfSize * range.Size;
            for (int index = block.Start; index < block.End; index++)
            {
                if (readings[index] == 0 && range.Low > FarFromZeroShare * range.High)
                    Stretch.Extend(dropouts, index);
                if (Math.Abs(readings[index]) < nearZero)
                    Stretch.Extend(range.Low >= 0 ? dead : still, index);
            }
        }
        dropouts.RemoveAll(run => run.Length >= StuckFinder.ShortestRun(grid));
        dead.RemoveAll(run => run.Length < grid.StepsIn(LeastHours));
        still.RemoveAll(run => run.Length < grid.StepsPerDay);
        // One value throughout is the stuck meter's to judge, since it may be a site's weekend.
        bool Jitters(Stretch run) => readings.AsSpan(run.Start, run.Length).ContainsAnyExcept(readings[run.Start]);
        return (dropouts, [.. dead.Concat(still).Where(Jitters).OrderBy(run => run.Start)]);
    }

    private static List<(Stretch Block, UsualRange Range)> WithoutLongSpells(
        double[] readings,
        int day,
        List<(Stretch Block, UsualRange Range)> blocks
    )
    {
        List<Stretch> quiet = [];
        foreach ((Stretch block, UsualRange range) in blocks)
        {
            for (int index = block.Start; index < block.End; index++)
            {
                if (Math.Abs(readings[index]) < QuietShareOfSize * range.Size)
                    Stretch.Extend(quiet, index);
            }
        }
        bool IsLatest(Stretch run) => run.End == readings.Length && run.End >= DaysForWeekends * day;
        quiet.RemoveAll(run => run.Length < (IsLatest(run) ? 1 : LongSpellDays) * day);
        if (quiet is [])
            return blocks;
        double[] others = [.. readings];
        foreach (Stretch run in quiet)
            others.AsSpan(run.Start, run.Length).Fill(double.NaN);
        return UsualRange.ByBlock(others, day);
    }
}
