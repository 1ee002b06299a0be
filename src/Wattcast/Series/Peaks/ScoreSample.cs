namespace Wattcast.Series.Peaks;

/// <summary>
/// Where outcomes fell in the distributions that were given for them, as normal scores. It moves and widens the next
/// distribution so that its median and its 80% band would have held.
/// </summary>
/// <param name="scores">Oldest first.</param>
/// <param name="weights">In days, faded by age.</param>
internal sealed class ScoreSample(double[] scores, double[] weights)
{
    private const int MostScores = 800;

    // The scores count for half once they cover so many days.
    private const double DaysToMove = 25;
    private const double DaysToWiden = 9;

    private const double LeastDaysToBeSure = 5;
    private const double ChanceVariances = 4;
    private const double LeastSide = 0.2;

    public static ScoreSample Empty { get; } = new([], []);

    public double[] Scores => scores;

    public double[] Weights => weights;

    /// <summary>The score to read a distribution at, for each knot of the calibrated one.</summary>
    public double[] Calibrated => field ??= Calibrate();

    /// <param name="score">The latest.</param>
    /// <param name="days">Its weight.</param>
    /// <param name="kept">The share of their weights that the others keep.</param>
    public ScoreSample Add(double score, double days, double kept) =>
        new(
            [.. Scores.TakeLast(MostScores - 1), score],
            [.. Weights.TakeLast(MostScores - 1).Select(weight => weight * kept), days]
        );

    /// <summary>An outcome's score in the calibrated distribution, from its score in the one that was given.</summary>
    public double Standardise(double score) => new Distribution(Calibrated).ScoreUpTo(score);

    private double[] Calibrate()
    {
        if (Scores is [])
            return Bands.NormalScores.ToArray();
        double[] seen = Distribution.Of(Scores.Zip(Weights)).Knots;
        double days = Weights.Sum();
        double trimean = (seen[Bands.Median - 1] + 2 * seen[Bands.Median] + seen[Bands.Median + 1]) / 4;
        double edge = Bands.NormalScores[Bands.Q90];
        // A shift that is far beyond chance is taken nearly whole, however few the days.
        double variance = Math.Pow((seen[Bands.Q90] - seen[Bands.Q10]) / (2 * edge), 2);
        double beyondChance =
            days < LeastDaysToBeSure ? 0 : 1 - ChanceVariances * variance / days / (trimean * trimean);
        double centre = trimean * double.MaxNumber(days / (days + DaysToMove), beyondChance);
        double Widening(double side) => Math.Pow(Math.Max(LeastSide, side) / edge, days / (days + DaysToWiden));

        double below = Widening(trimean - seen[Bands.Q10]);
        double above = Widening(seen[Bands.Q90] - trimean);
        return Array.ConvertAll(Bands.NormalScores.ToArray(), score => centre + score * (score < 0 ? below : above));
    }
}
