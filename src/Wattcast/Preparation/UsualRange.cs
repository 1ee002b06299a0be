namespace Wattcast.Preparation;

/// <summary>The lowest and highest loads that recur: all but a tenth of the days stay within them.</summary>
/// <param name="Low">Zero, as the others are, if there are too few readings to tell.</param>
/// <param name="High">See <paramref name="Low"/>.</param>
/// <param name="Record">The highest load that two days have reached; infinite with under three weeks.</param>
internal readonly record struct UsualRange(double Low, double High, double Record)
{
    // A block is judged against itself and the blocks on each side: twelve weeks, so about one season.
    private const int BlockDays = 28;

    // A short history is cut into so many periods, in place of days. With under half of them nothing is judged.
    private const int UsualPeriods = 8;
    private const int LeastPeriods = 4;

    // The range leaves out one period in so many, so that spikes do not widen it.
    private const int PeriodsPerOutlier = 10;

    private const int LeastDaysForRecord = 21;

    public double Size => Math.Max(Math.Abs(Low), Math.Abs(High));

    public double Width => High - Low;

    /// <summary>The readings in blocks, each with the range of the weeks around it.</summary>
    public static List<(Stretch Block, UsualRange Range)> ByBlock(double[] readings, int day)
    {
        int block = BlockDays * day;
        List<(Stretch, UsualRange)> blocks = [];
        // Blocks are counted back from the end, so that a recent window and the whole history agree on the latest
        // readings.
        for (int end = (readings.Length - 1) % block + 1; end <= readings.Length; end += block)
        {
            Range around = Math.Max(0, end - 2 * block)..Math.Min(readings.Length, end + block);
            blocks.Add((new(Math.Max(0, end - block), end), Of(readings.AsSpan(around), day)));
        }
        return blocks;
    }

    private static UsualRange Of(ReadOnlySpan<double> readings, int day)
    {
        int period = Math.Clamp(readings.Length / UsualPeriods, 1, day);
        List<double> lows = [];
        List<double> highs = [];
        for (int end = readings.Length; end > 0; end -= period)
        {
            (double low, double high) = Statistics.Extremes(readings[Math.Max(0, end - period)..end]);
            if (low > high)
                continue;
            lows.Add(low);
            highs.Add(high);
        }
        if (lows.Count < LeastPeriods)
            return default;
        lows.Sort();
        highs.Sort();
        int ignored = Math.Max(lows.Count < UsualPeriods ? 1 : 2, lows.Count / PeriodsPerOutlier);
        double record = highs.Count < LeastDaysForRecord ? double.PositiveInfinity : highs[^2];
        return new(lows[ignored], highs[^(ignored + 1)], record);
    }
}
