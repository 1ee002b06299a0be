namespace Wattcast.Series.Peaks;

/// <summary>
/// What a model's errors on whole days have shown. It turns a day's bands into its peak and its energy.
/// </summary>
internal sealed record DayCalibration
{
    // The prior on the rules of timing is worth so many days.
    private const double TimingPriorDays = 8;

    // Ridge regression's penalty on changing the skew's share, in squared standard errors of a day's mean.
    private const double SkewPenalty = 20;

    public static DayCalibration None { get; } = new();

    /// <summary>How many have been scored. This and all sums below fade with age.</summary>
    public double Days { get; init; }

    /// <summary>The loss of each of the <see cref="PeakCandidates"/>, as shares of the load's scale.</summary>
    public double[] PeakLosses { get; init; } = new double[PeakCandidates.Count];

    public ScoreSample PeakScores { get; init; } = ScoreSample.Empty;

    public ScoreSample MeanScores { get; init; } = ScoreSample.Empty;

    public Persistence PeakPersistence { get; init; } = new();

    public Persistence MeanPersistence { get; init; } = new();

    /// <summary>The days that each rule of <see cref="PeakTiming"/> accounts for.</summary>
    public double[] TimingDays { get; init; } = new double[PeakTiming.PriorShares.Count];

    /// <summary>The normal equation of the days' mean loads on their skews.</summary>
    public double SkewSquares { get; init; }

    public double SkewProducts { get; init; }

    /// <summary>The model of the mean: an interval's is its median, and this share of its skew.</summary>
    public double SkewShare(DayBands day) =>
        day.SkewShare() * (1 + Math.Clamp(SkewProducts / (SkewSquares + SkewPenalty), -1, 1));

    /// <summary>The candidates' quantiles, averaged with most weight on those that have lost least.</summary>
    public Distribution Blend(PeakCandidates candidates)
    {
        double least = PeakLosses.Min();
        double LogWeight(double loss, int candidate) =>
            candidates.LogPrior(candidate) - (least > 0 ? Days * (loss / least - 1) : 0);

        double[] weights = [.. PeakLosses.Select(LogWeight).Select(Math.Exp)];
        Distribution blend = candidates[0];
        double total = weights[0];
        for (int candidate = 1; candidate < weights.Length; candidate++)
        {
            total += weights[candidate];
            if (weights[candidate] > 0)
                blend = blend.Towards(candidates[candidate], weights[candidate] / total);
        }
        return blend;
    }

    /// <summary>Each rule's share in the chances of the hours.</summary>
    public double[] TimingShares()
    {
        double total = TimingDays.Sum() + TimingPriorDays;
        return [.. TimingDays.Zip(PeakTiming.PriorShares, (days, prior) => (days + TimingPriorDays * prior) / total)];
    }

    /// <param name="day">The day.</param>
    /// <param name="hours">The local hour of each interval.</param>
    /// <param name="expected">Its expected mean load.</param>
    /// <param name="energyPerLoad">Its energy at a mean load of one.</param>
    public DayOutlook Outlook(DayBands day, int[] hours, double expected, double energyPerLoad)
    {
        var candidates = PeakCandidates.Of(day);
        Distribution blend = Blend(candidates);
        var timing = PeakTiming.Of(day, blend, hours);
        double[] chances = HourChances(timing);
        int hour = Array.IndexOf(chances, chances.Max());
        int offset = Enumerable
            .Range(0, day.Count)
            .Where(index => hours[index] == hour)
            .MaxBy(i => timing.ByInterval[i]);
        DayOutlook Of(Distribution peak, Distribution meanLoad) =>
            new(
                peak,
                Distribution.FromKnots(knot => energyPerLoad * meanLoad.Knots[knot], meanLoad.Floor),
                chances,
                offset
            )
            {
                PeakPersistence = PeakPersistence.Correlation,
                EnergyPersistence = MeanPersistence.Correlation,
            };

        if (day.Intervals is [Distribution only])
            return Of(only, only);

        // A peak is no less than any interval. The bands' far tails are left out: they run past what a site can draw.
        double[] least = candidates.FromBands[0].Knots;
        var peak = Distribution.FromKnots(
            knot => Math.Max(blend.AtScore(PeakScores.Calibrated[knot]), least[Math.Min(knot, Bands.Q90)]),
            blend.Floor
        );
        Distribution draft = day.MeanLoad(expected);
        var meanLoad = Distribution.FromKnots(knot => draft.AtScore(MeanScores.Calibrated[knot]), draft.Floor);
        return Of(peak, meanLoad);
    }

    private double[] HourChances(PeakTiming timing)
    {
        double[] shares = TimingShares();
        double Chance(int hour) => timing.ByRule.Zip(shares, (rule, share) => share * rule[hour]).Sum();
        return [.. Enumerable.Range(0, DayOutlook.Hours).Select(Chance)];
    }
}
