namespace Wattcast.Series.Peaks;

/// <summary>What a day's peak and total are worked out from: its intervals' bands, and the days like it.</summary>
/// <param name="bands">Of the whole forecast.</param>
/// <param name="part">The day's intervals among them.</param>
/// <param name="climatology">Null if too few days are known.</param>
internal sealed class DayBands(Bands bands, DayPart part, Climatology? climatology)
{
    // Before anything is known of the site, the mean lies this share of the way that interpolated quantiles suggest.
    private const double UsualSkewShare = 0.95;
    private const double SkewShareDeviation = 0.25;
    private const double MostSkewShare = 2;

    // The share of the like days' variance by which a day's expected load differs from theirs.
    // It is half that for a load that is all noise.
    private const double ForeseenShare = 0.15;

    // The correlation of two intervals' errors, for a smooth load and for one that is all noise.
    private const double SmoothCorrelation = 0.5;
    private const double NoisyCorrelation = 0.05;

    public int Count => part.Count;

    public Climatology? Climatology => climatology;

    public Distribution[] Intervals => field ??= [.. Enumerable.Range(part.Start, part.Count).Select(bands.Of)];

    /// <summary>
    /// The width of the bands beside the size of the load: near 0 for a grid, and 1 for an on/off load.
    /// </summary>
    public double Noise
    {
        get
        {
            double size = Intervals.Sum(each => Math.Abs(each.Knots[Bands.Q10]) + Math.Abs(each.Knots[Bands.Q90]));
            return size > 0 ? Intervals.Sum(each => each.Width) / size : 0;
        }
    }

    /// <summary>The mean of the intervals' medians.</summary>
    public double Median => Enumerable.Range(part.Start, part.Count).Average(index => bands.Quantile(index, 0.5));

    /// <summary>The mean of the intervals' <see cref="Bands.Skew"/>.</summary>
    public double Skew => Enumerable.Range(part.Start, part.Count).Average(bands.Skew);

    /// <summary>
    /// The share of its skew by which an interval's mean lies from its median, going by the like days' mean load.
    /// They count for most where the skew is large beside their scatter, as an on/off load's is.
    /// </summary>
    public double SkewShare()
    {
        double skew = Skew;
        if (climatology is null || skew == 0)
            return UsualSkewShare;
        double foreseen = ForeseenShare * (1 - Noise / 2);
        double variance = climatology.Variance * (foreseen + 1 / climatology.Days) / climatology.Relevance;
        double penalty = variance / (SkewShareDeviation * SkewShareDeviation);
        double share = (penalty * UsualSkewShare + skew * (climatology.Mean - Median)) / (penalty + skew * skew);
        return double.IsFinite(share) ? Math.Clamp(share, 0, MostSkewShare) : UsualSkewShare;
    }

    /// <summary>The day's mean load about its expected value, before its own errors have calibrated it.</summary>
    public Distribution MeanLoad(double expected)
    {
        double widths = Intervals.Sum(each => each.Width);
        double squares = Intervals.Sum(each => each.Width * each.Width);
        double correlation = double.Lerp(SmoothCorrelation, NoisyCorrelation, Noise);
        // The width as a share of what it would be if all intervals erred as one. The skew averages out as fast.
        double kept = widths > 0 ? Math.Sqrt(correlation + (1 - correlation) * squares / (widths * widths)) : 1;
        double deviation = widths / Count / (2 * Bands.NormalScores[Bands.Q90]);
        double centre = Median + Skew;
        return Distribution.FromKnots(
            knot =>
            {
                double asOne = Intervals.Average(each => each.Knots[knot]) - centre;
                return expected + kept * double.Lerp(deviation * Bands.NormalScores[knot], asOne, kept);
            },
            bands.Floor
        );
    }
}
