using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Finds brief readings far outside the range that the meter covers in the weeks around them.</summary>
internal static class SpikeFinder
{
    // How far outside the usual range a spike lies. A load that swings over most of its size, as a home's does,
    // has real peaks several times its usual ones.
    private const double RangesAway = 3;
    private const double RangesAwayIfSwinging = 6;
    private const double SwingingShare = 0.8;

    // A few appliances make a load whose range is this share of its size. One more can take it this many times higher.
    private const double AppliancesShare = 0.7;
    private const double MostRealPeak = 25;

    // There, a peak this many times any other day's says nothing of the next days.
    private const double TimesRecord = 2;

    // What recurs within a week is load: on a second day at the same hours and size, or on a third at either. The sun
    // gives another size each day, but it lasts.
    private const int RecurDays = 7;
    private const double SameHours = 2;
    private const double SameSizeFactor = 1.5;
    private const double LastingHours = 3;

    // No new appliance is this many times a site's usual size, but a meter's code for an error may be.
    private const double MostNewLoad = 60;

    /// <returns>The readings that are probably wrong, and the peaks that may be real but have not recurred.</returns>
    public static (List<Stretch> Spikes, List<Stretch> RarePeaks) Find(
        double[] readings,
        TimeGrid grid,
        List<(Stretch Block, UsualRange Range)> blocks
    )
    {
        List<Stretch> runs = [];
        HashSet<int> unreal = [];
        HashSet<int> absurd = [];
        foreach ((Stretch block, UsualRange range) in blocks.Where(block => block.Range.Size > 0))
        {
            double ranges = range.Width > SwingingShare * range.Size ? RangesAwayIfSwinging : RangesAway;
            double margin = Math.Max(ranges * range.Width, range.Size);
            bool hasAppliances = range.Width > AppliancesShare * range.Size;
            double highest = range.High + margin;
            if (hasAppliances)
                highest = Math.Min(highest, Math.Max(TimesRecord * range.Record, range.High + range.Size));
            for (int index = block.Start; index < block.End; index++)
            {
                double reading = readings[index];
                if (!(reading > highest || reading < range.Low - margin))
                    continue;
                Stretch.Extend(runs, index);
                if (!hasAppliances || reading < 0 || reading > MostRealPeak * range.Size)
                    unreal.Add(index);
                if (Math.Abs(reading) > MostNewLoad * range.Size)
                    absurd.Add(index);
            }
        }
        // What lasts is a new level, or a dead meter.
        runs.RemoveAll(run => run.Length > Math.Max(grid.StepsPerDay, 2));
        Stretch[] plausible = [.. runs.Where(run => !run.Indexes.Any(absurd.Contains))];
        HashSet<Stretch> recurring = [.. plausible.Where((_, rank) => Recurs(plausible, rank, readings, grid))];
        runs.RemoveAll(recurring.Contains);
        ILookup<bool, Stretch> byFault = runs.ToLookup(run => run.Indexes.Any(unreal.Contains));
        return ([.. byFault[true]], [.. byFault[false]]);
    }

    /// <param name="runs">In order.</param>
    /// <param name="rank">Of the one to judge.</param>
    /// <param name="readings">What the runs lie in.</param>
    /// <param name="grid">For the step.</param>
    private static bool Recurs(Stretch[] runs, int rank, double[] readings, TimeGrid grid)
    {
        int day = grid.StepsPerDay;
        Stretch run = runs[rank];
        double Peak(Stretch other) => other.Indexes.Select(index => readings[index]).MaxBy(Math.Abs);
        bool IsNear(Stretch other) => Math.Abs(other.Start - run.Start) <= RecurDays * day;
        int DaysApart(Stretch other) => (int)Math.Round((double)(other.Start - run.Start) / day);

        double peak = Peak(run);
        Stretch[] near =
        [
            .. Enumerable
                .Range(1, rank)
                .Select(back => runs[rank - back])
                .TakeWhile(IsNear)
                .Concat(runs.Skip(rank + 1).TakeWhile(IsNear))
                .Where(other => DaysApart(other) != 0 && Peak(other) * peak > 0),
        ];
        bool IsAlike(Stretch other) => Peak(other) / peak is > 1 / SameSizeFactor and < SameSizeFactor;
        bool Lasts(Stretch other) => other.Length >= grid.StepsIn(LastingHours);
        bool IsAtSameHours(Stretch other)
        {
            int shift = DaysApart(other) * day;
            int between = Math.Max(other.Start - shift - run.End, run.Start + shift - other.End);
            return day > 1 && between < grid.StepsIn(SameHours);
        }

        Stretch[] sameHours = Array.FindAll(near, IsAtSameHours);
        return Array.Exists(sameHours, other => IsAlike(other) || (Lasts(run) && Lasts(other)))
            || sameHours.DistinctBy(DaysApart).Count() >= 2
            || near.Where(IsAlike).DistinctBy(DaysApart).Count() >= 2;
    }
}
