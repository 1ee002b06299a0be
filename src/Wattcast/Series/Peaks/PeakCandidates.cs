using MathNet.Numerics.Distributions;

namespace Wattcast.Series.Peaks;

/// <summary>
/// Distributions that a day's highest reading may have. Each takes the intervals' errors to be more or less
/// independent, and leans more or less on the peaks of like days. A site's own errors choose among them.
/// </summary>
/// <param name="FromBands">The peak that the bands imply at each degree of independence, the least first.</param>
/// <param name="FromDays">The like days' peaks; null if too few are known.</param>
/// <param name="DaysWeight">How far those can be relied on, from 0 to 1.</param>
/// <param name="Noise">See <see cref="DayBands.Noise"/>.</param>
internal sealed record PeakCandidates(Distribution[] FromBands, Distribution? FromDays, double DaysWeight, double Noise)
{
    // The normal scores at which the bands are read. A day of independent minutes needs the highest.
    private const double LowestScore = -2.6;
    private const double ScoreStep = 0.3;
    private const int ScoreCount = 25;

    // Few days' peaks look closer together than they are, by about this over their number.
    private const double SmallSampleDays = 2;

    // The extremal index: 0 if the intervals err as one, and 1 if each errs alone.
    private static readonly double[] Independence = [0, 0.04, 0.15, 0.4, 1];

    // The odds on the like days against the bands, when both are equally sharp.
    private static readonly double[] Odds = [0.04, 0.16, 0.64, 2.56];

    public static int Degrees => Independence.Length;

    public static int Count => Independence.Length * Odds.Length;

    public Distribution this[int candidate]
    {
        get
        {
            Distribution bands = FromBands[candidate / Odds.Length];
            if (FromDays is null || bands.Width == 0)
                return bands;
            // Each counts by its precision, so like days matter for a home, and not for a grid.
            double forDays = Odds[candidate % Odds.Length] * DaysWeight * bands.Width * bands.Width;
            double share = forDays / (forDays + FromDays.Width * FromDays.Width);
            return double.IsFinite(share) ? bands.Towards(FromDays, share) : bands;
        }
    }

    public static PeakCandidates Of(DayBands day)
    {
        Distribution[] fromBands = Maxima(day.Intervals);
        if (day.Climatology is not { } past)
            return new(fromBands, null, 0, day.Noise);
        // The bands know of weather, holidays and changes, so like days are moved to where the bands allow a peak.
        double allowed = Math.Clamp(past.Peak.Median, fromBands[0].Median, fromBands[^1].Median);
        Distribution moved = past.Peak.Plus(allowed - past.Peak.Median, fromBands[0].Floor);
        return new(fromBands, moved, past.Relevance / Math.Pow(1 + SmallSampleDays / past.Days, 2), day.Noise);
    }

    /// <summary>A candidate's weight before any error is known, as a logarithm. Noise calls for more of both.</summary>
    public double LogPrior(int candidate)
    {
        int degree = candidate / Odds.Length;
        int odds = candidate % Odds.Length;
        return -(Math.Pow(degree - (1 + 3 * Noise), 2) + Math.Pow(odds - (1 + 1.6 * Noise), 2)) / 2;
    }

    // P(peak <= x) = min(F)^(1 - independence) * product(F)^independence, over the intervals' distributions F.
    private static Distribution[] Maxima(Distribution[] intervals)
    {
        var asOne = Distribution.FromKnots(knot => intervals.Max(each => each.Knots[knot]), intervals[0].Floor);
        var loads = new double[ScoreCount];
        var logLeast = new double[ScoreCount];
        var logProduct = new double[ScoreCount];
        for (int place = 0; place < ScoreCount; place++)
        {
            loads[place] = asOne.AtScore(LowestScore + place * ScoreStep);
            foreach (Distribution interval in intervals)
            {
                double score = interval.ScoreUpTo(loads[place]);
                double log = score < Distribution.MostScore ? Math.Log(Normal.CDF(0, 1, score)) : 0;
                logLeast[place] = Math.Min(logLeast[place], log);
                logProduct[place] += log;
            }
        }

        Distribution At(double independence)
        {
            double ScoreAt(double least, double product) =>
                Normal.InvCDF(0, 1, Math.Clamp(Math.Exp(double.Lerp(least, product, independence)), 1e-100, 1 - 1e-12));

            double[] scores = [.. logLeast.Zip(logProduct, ScoreAt)];
            return Distribution.FromKnots(
                knot => Math.Max(asOne.Knots[knot], Distribution.Between(scores, loads, Bands.NormalScores[knot])),
                asOne.Floor
            );
        }

        return [asOne, .. Independence.Skip(1).Select(At)];
    }
}
