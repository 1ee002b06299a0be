using MathNet.Numerics.Distributions;

namespace Wattcast.Series;

/// <summary>
/// The distribution of one quantity, such as a day's peak. Straight lines in the normal score join its knots and
/// extend its tails.
/// </summary>
/// <param name="Knots">Its quantiles at <see cref="Bands.Levels"/>, never falling.</param>
/// <param name="Floor">No quantile is below this.</param>
internal sealed record Distribution(double[] Knots, double Floor = double.NegativeInfinity)
{
    public const double MostScore = 6;

    // The share of the probability that lies nearest to each knot.
    private static readonly double[] KnotShares = [0.01, 0.025, 0.04, 0.1, 0.2, 0.25, 0.2, 0.1, 0.04, 0.025, 0.01];

    public double Median => Math.Max(Floor, Knots[Bands.Median]);

    /// <summary>Of the 80% band.</summary>
    public double Width => Knots[Bands.Q90] - Knots[Bands.Q10];

    public static Distribution FromKnots(Func<int, double> knot, double floor = double.NegativeInfinity)
    {
        var knots = new double[Bands.Levels.Length];
        for (int index = 0; index < knots.Length; index++)
            knots[index] = Math.Max(floor, knot(index));
        Array.Sort(knots);
        return new(knots, floor);
    }

    /// <summary>Of at least one value. Each stands at the middle of its share of the weight.</summary>
    public static Distribution Of(IEnumerable<(double Value, double Weight)> sample)
    {
        (double Value, double Weight)[] sorted = [.. sample];
        Array.Sort(sorted);
        var places = new double[sorted.Length];
        double total = 0;
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            places[rank] = total + sorted[rank].Weight / 2;
            total += sorted[rank].Weight;
        }
        double[] values = Array.ConvertAll(sorted, one => one.Value);
        return FromKnots(knot => Between(places, values, total * Bands.Levels[knot]));
    }

    /// <summary>
    /// Linear interpolation in a table whose <paramref name="xs"/> never fall. The ends hold beyond it.
    /// </summary>
    public static double Between(double[] xs, double[] ys, double x)
    {
        int upper = Array.FindIndex(xs, each => each >= x);
        if (upper <= 0)
            return upper == 0 ? ys[0] : ys[^1];
        return ys[upper - 1] + (ys[upper] - ys[upper - 1]) * (x - xs[upper - 1]) / (xs[upper] - xs[upper - 1]);
    }

    public double Quantile(double level)
    {
        if (level is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(level), level, "A quantile's level lies between 0 and 1.");
        int knot = Bands.Levels.IndexOf(level);
        return knot >= 0 ? Math.Max(Floor, Knots[knot]) : AtScore(Normal.InvCDF(0, 1, level));
    }

    public double AtScore(double score) => Math.Max(Floor, Bands.Interpolate(Knots, score));

    /// <summary>From 0 to 1.</summary>
    public double ChanceAbove(double limit) => Normal.CDF(0, 1, -ScoreUpTo(limit));

    /// <summary>The normal score of the chance that it is no more than a value.</summary>
    public double ScoreUpTo(double value)
    {
        if (value < Floor)
            return -MostScore;
        int upper = 1;
        while (upper < Knots.Length - 1 && Knots[upper] <= value)
            upper++;
        double rise = Knots[upper] - Knots[upper - 1];
        if (rise <= 0)
            return value < Knots[upper] ? -MostScore : MostScore;
        ReadOnlySpan<double> scores = Bands.NormalScores;
        double score = scores[upper - 1] + (scores[upper] - scores[upper - 1]) * (value - Knots[upper - 1]) / rise;
        return Math.Clamp(score, -MostScore, MostScore);
    }

    /// <summary>The normal score of an outcome. One that several knots share is at their middle.</summary>
    public double ScoreOf(double value)
    {
        int first = Array.IndexOf(Knots, value);
        return first < 0
            ? ScoreUpTo(value)
            : (Bands.NormalScores[first] + Bands.NormalScores[Array.LastIndexOf(Knots, value)]) / 2;
    }

    /// <summary>The pinball loss over all levels, which is half of the CRPS.</summary>
    public double Loss(double actual)
    {
        double loss = 0;
        for (int knot = 0; knot < Knots.Length; knot++)
        {
            double error = actual - Knots[knot];
            loss += KnotShares[knot] * error * (error >= 0 ? Bands.Levels[knot] : Bands.Levels[knot] - 1);
        }
        return loss;
    }

    public Distribution Plus(double amount, double floor) => FromKnots(knot => Knots[knot] + amount, floor);

    /// <summary>Each quantile moved a share of the way to another's.</summary>
    public Distribution Towards(Distribution other, double share) =>
        FromKnots(knot => Knots[knot] + share * (other.Knots[knot] - Knots[knot]), Floor);
}
