namespace Wattcast.Series.Peaks;

/// <summary>When a day's highest reading may come, by several rules that a site's own errors weigh.</summary>
/// <param name="ByRule">[rule][local hour]: chances that add up to one.</param>
/// <param name="ByInterval">The chance of each interval by the middle rule, to choose within an hour.</param>
internal sealed record PeakTiming(double[][] ByRule, double[] ByInterval)
{
    // An interval's chance goes with a power of its chance of reaching the peak's size. The more the intervals err
    // together, the higher the power. The last rule is the like days' hours.
    private static readonly double[] Powers = [1, 3, 12];
    private static readonly int[] PeakKnots = [Bands.Q10, Bands.Median, Bands.Q90];

    /// <summary>Each rule's share before any error is known.</summary>
    public static IReadOnlyList<double> PriorShares { get; } = [0.3, 0.25, 0.15, 0.3];

    /// <param name="day">The day.</param>
    /// <param name="peak">The size of its peak.</param>
    /// <param name="hours">The local hour of each interval.</param>
    public static PeakTiming Of(DayBands day, Distribution peak, int[] hours)
    {
        double[][] byPower = Array.ConvertAll(Powers, _ => new double[day.Count]);
        foreach (int knot in PeakKnots)
        {
            // Just below the size, so that an interval that is sure to equal it counts.
            double size = Math.BitDecrement(peak.Knots[knot]);
            double[] reaching = Array.ConvertAll(day.Intervals, interval => interval.ChanceAbove(size));
            double most = reaching.Max();
            for (int rule = 0; rule < Powers.Length; rule++)
            {
                double[] weights = Array.ConvertAll(reaching, chance => Math.Pow(chance / most, Powers[rule]));
                double total = weights.Sum() * PeakKnots.Length;
                for (int index = 0; index < weights.Length; index++)
                    byPower[rule][index] += weights[index] / total;
            }
        }
        double[][] byRule = Array.ConvertAll(byPower, chances => ByHour(chances, hours));
        return new([.. byRule, Usual(day.Climatology, hours) ?? byRule[0]], byPower[1]);
    }

    private static double[] ByHour(double[] chances, int[] hours)
    {
        var byHour = new double[DayOutlook.Hours];
        for (int index = 0; index < chances.Length; index++)
            byHour[hours[index]] += chances[index];
        return byHour;
    }

    // A change of the clocks can take away an hour that the like days had.
    private static double[]? Usual(Climatology? past, int[] hours)
    {
        double[] shares = [.. (past?.PeakHours ?? []).Select((share, hour) => hours.Contains(hour) ? share : 0)];
        double total = shares.Sum();
        return total > 0 ? Array.ConvertAll(shares, share => share / total) : null;
    }
}
