using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Finds brief readings far outside the range that the meter covers in the weeks around them.</summary>
internal static class SpikeFinder
{
    // A block is judged against itself and the blocks on each side: twelve weeks, so about one season.
    private const int BlockDays = 28;

    // How far outside the usual range a spike lies. A load that swings over most of its size, as a home's does,
    // has real peaks several times its usual ones.
    private const double RangesAway = 3;
    private const double RangesAwayIfSwinging = 6;
    private const double SwingingShare = 0.8;

    // A meter whose lows are above this share of its highs does not reach zero by itself.
    private const double FarFromZeroShare = 0.15;

    // A short history is cut into so many periods, in place of days. With under half of them nothing is judged.
    private const int UsualPeriods = 8;
    private const int LeastPeriods = 4;

    // The range leaves out one period in so many, so that spikes do not widen it.
    private const int PeriodsPerOutlier = 10;

    // A meter is dead below this share of its usual low, or if it also exports, for a day below this share of its size.
    private const double DeadShareOfLow = 0.03;
    private const double DeadShareOfSize = 0.01;

    // What recurs is load, such as a new car: on a second day at the same hours within a week, or on a third at any.
    private const int RecurDays = 7;
    private const double SameHours = 2;
    private const double SameSizeFactor = 1.5;

    // No new appliance is this many times a site's usual size, but a meter's code for an error may be.
    private const double MostNewLoad = 60;

    /// <returns>
    /// Spikes; the moments at zero of a meter that is otherwise never near it; and longer spells near zero.
    /// </returns>
    public static (List<Stretch> Spikes, List<Stretch> Dropouts, List<Stretch> Dead) Find(
        double[] readings,
        TimeGrid grid
    )
    {
        int day = grid.StepsPerDay;
        int block = BlockDays * day;
        List<Stretch> spikes = [];
        List<Stretch> dropouts = [];
        List<Stretch> dead = [];
        HashSet<int> absurd = [];
        List<Stretch> still = [];
        // Blocks are counted back from the end, so that a recent window and the whole history agree on the latest
        // readings.
        for (int end = (readings.Length - 1) % block + 1; end <= readings.Length; end += block)
        {
            (double low, double high) = UsualRange(
                readings.AsSpan(Math.Max(0, end - 2 * block)..Math.Min(readings.Length, end + block)),
                day
            );
            double size = Math.Max(Math.Abs(low), Math.Abs(high));
            double ranges = high - low > SwingingShare * size ? RangesAwayIfSwinging : RangesAway;
            double margin = Math.Max(ranges * (high - low), size);
            double nearZero = low >= 0 ? DeadShareOfLow * low : DeadShareOfSize * size;
            for (int index = Math.Max(0, end - block); index < end && size > 0; index++)
            {
                double reading = readings[index];
                if (reading > high + margin || reading < low - margin)
                    Stretch.Extend(spikes, index);
                else if (reading == 0 && low > FarFromZeroShare * high)
                    Stretch.Extend(dropouts, index);
                if (Math.Abs(reading) < nearZero)
                    Stretch.Extend(low >= 0 ? dead : still, index);
                if (Math.Abs(reading) > MostNewLoad * size)
                    absurd.Add(index);
            }
        }
        // What lasts is a new level, or a dead meter.
        spikes.RemoveAll(run => run.Length > Math.Max(day, 2));
        Stretch[] plausible = [.. spikes.Where(run => !run.Indexes.Any(absurd.Contains))];
        HashSet<Stretch> recurring = [.. plausible.Where((_, rank) => Recurs(plausible, rank, readings, grid))];
        spikes.RemoveAll(recurring.Contains);
        int shortest = StuckFinder.ShortestRun(grid);
        dropouts.RemoveAll(run => run.Length >= shortest);
        dead.RemoveAll(run => run.Length < shortest);
        return (
            spikes,
            dropouts,
            [.. dead.Concat(still.Where(run => run.Length >= Math.Max(day, shortest))).OrderBy(run => run.Start)]
        );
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
        Stretch[] alike =
        [
            .. Enumerable
                .Range(1, rank)
                .Select(back => runs[rank - back])
                .TakeWhile(IsNear)
                .Concat(runs.Skip(rank + 1).TakeWhile(IsNear))
                .Where(other =>
                    DaysApart(other) != 0 && Peak(other) / peak is > 1 / SameSizeFactor and < SameSizeFactor
                ),
        ];
        bool IsAtSameHours(Stretch other) =>
            Math.Abs(other.Start - run.Start - DaysApart(other) * day) <= grid.StepsIn(SameHours);
        return (day > 1 && alike.Any(IsAtSameHours)) || alike.DistinctBy(DaysApart).Count() >= 2;
    }

    /// <summary>The lowest and highest loads that recur: all but a tenth of the days stay within them.</summary>
    private static (double Low, double High) UsualRange(ReadOnlySpan<double> readings, int day)
    {
        int period = Math.Clamp(readings.Length / UsualPeriods, 1, day);
        List<double> lows = [];
        List<double> highs = [];
        for (int end = readings.Length; end > 0; end -= period)
        {
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            foreach (double value in readings[Math.Max(0, end - period)..end])
            {
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
            if (low > high)
                continue;
            lows.Add(low);
            highs.Add(high);
        }
        if (lows.Count < LeastPeriods)
            return (0, 0);
        lows.Sort();
        highs.Sort();
        int ignored = Math.Max(lows.Count < UsualPeriods ? 1 : 2, lows.Count / PeriodsPerOutlier);
        return (lows[ignored], highs[^(ignored + 1)]);
    }
}
