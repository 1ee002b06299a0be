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

    /// <returns>Spikes, and the moments at zero of a meter that is otherwise never near it.</returns>
    public static (List<Stretch> Spikes, List<Stretch> Dropouts) Find(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        int day = grid.StepsPerDay;
        int block = BlockDays * day;
        List<Stretch> spikes = [];
        List<Stretch> dropouts = [];
        // Blocks are counted back from the end, so that a recent window and the whole history agree on the latest
        // readings.
        for (int end = (readings.Length - 1) % block + 1; end <= readings.Length; end += block)
        {
            (double low, double high) = UsualRange(
                readings[Math.Max(0, end - 2 * block)..Math.Min(readings.Length, end + block)],
                day
            );
            double size = Math.Max(Math.Abs(low), Math.Abs(high));
            double ranges = high - low > SwingingShare * size ? RangesAwayIfSwinging : RangesAway;
            double margin = Math.Max(ranges * (high - low), size);
            for (int index = Math.Max(0, end - block); index < end && size > 0; index++)
            {
                if (readings[index] > high + margin || readings[index] < low - margin)
                    Stretch.Extend(spikes, index);
                else if (readings[index] == 0 && low > FarFromZeroShare * high)
                    Stretch.Extend(dropouts, index);
            }
        }
        // What lasts is a new level, or a dead meter.
        spikes.RemoveAll(run => run.Length > Math.Max(day, 2));
        dropouts.RemoveAll(run => run.Length >= StuckFinder.ShortestRun(grid));
        return (spikes, dropouts);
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
