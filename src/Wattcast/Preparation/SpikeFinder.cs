using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Finds brief readings far outside the range that the meter covers in the weeks around them.</summary>
internal static class SpikeFinder
{
    private const int BlockDays = 28;
    private const double RangesAway = 3;

    /// <returns>Spikes, and the moments at zero of a meter that is otherwise never near it.</returns>
    public static (List<Stretch> Spikes, List<Stretch> Dropouts) Find(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        int day = grid.StepsPerDay,
            block = BlockDays * day;
        List<Stretch> spikes = [],
            dropouts = [];
        // Blocks are counted back from the end, so that a recent window and the whole history agree on the latest readings.
        for (int end = (readings.Length - 1) % block + 1; end <= readings.Length; end += block)
        {
            (double low, double high) = UsualRange(
                readings[Math.Max(0, end - 2 * block)..Math.Min(readings.Length, end + block)],
                day
            );
            double size = Math.Max(Math.Abs(low), Math.Abs(high));
            // A load that swings over its whole size, as a home's does, has real peaks several times its usual ones.
            double reach = Math.Max(RangesAway * (high - low) * (high - low > 0.8 * size ? 2 : 1), size);
            for (int index = Math.Max(0, end - block); index < end && size > 0; index++)
            {
                if (readings[index] > high + reach || readings[index] < low - reach)
                    Stretch.Extend(spikes, index);
                else if (readings[index] == 0 && low > 0.15 * high)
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
        int period = Math.Clamp(readings.Length / 8, 1, day);
        List<double> lows = [],
            highs = [];
        for (int end = readings.Length; end > 0; end -= period)
        {
            double low = double.PositiveInfinity,
                high = double.NegativeInfinity;
            foreach (double value in readings[Math.Max(0, end - period)..end])
                (low, high) = (value < low ? value : low, value > high ? value : high);
            if (low > high)
                continue;
            lows.Add(low);
            highs.Add(high);
        }
        if (lows.Count < 4)
            return (0, 0);
        lows.Sort();
        highs.Sort();
        int ignored = Math.Max(lows.Count < 8 ? 1 : 2, lows.Count / 10);
        return (lows[ignored], highs[^(ignored + 1)]);
    }
}
