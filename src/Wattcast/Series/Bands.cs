using MathNet.Numerics.Distributions;
using Wattcast.Numerics;
using Wattcast.Series.Peaks;

namespace Wattcast.Series;

/// <summary>
/// The distribution of each interval of a forecast, as quantiles at fixed levels. Others are interpolated.
/// </summary>
/// <param name="knots">[interval, level], never falling along the levels.</param>
internal sealed class Bands(double[] knots)
{
    // Places among the knots.
    public const int Q10 = 3;
    public const int Median = 5;
    public const int Q90 = 7;

    private static readonly double[] KnotLevels = [0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.995];
    private static readonly double[] Scores = [.. KnotLevels.Select(level => Normal.InvCDF(0, 1, level))];
    private static readonly double[] MeanWeights = IntegrateKnots();

    public static ReadOnlySpan<double> Levels => KnotLevels;

    /// <summary>The standard normal quantiles at <see cref="Levels"/>.</summary>
    public static ReadOnlySpan<double> NormalScores => Scores;

    /// <summary>No quantile is below this: zero for a meter that has never exported.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <summary>How the intervals' errors go together.</summary>
    public ErrorPaths Paths { get; init; } = new([], StepHours: 1);

    /// <summary>The lead, in <see cref="Paths"/>, of the first interval.</summary>
    public int FirstLead { get; private init; }

    public int Count => knots.Length / KnotLevels.Length;

    /// <summary>[interval, level], with no floor.</summary>
    public ReadOnlySpan<double> Knots => knots;

    public ReadOnlySpan<double> this[int interval] => knots.AsSpan(interval * KnotLevels.Length, KnotLevels.Length);

    /// <summary>Bands around a forecast, given how far from it each interval's knots lie.</summary>
    public static Bands Around(double[] values, Func<int, int, double> offset, ErrorPaths paths)
    {
        var knots = new double[values.Length * KnotLevels.Length];
        for (int interval = 0; interval < values.Length; interval++)
        {
            for (int knot = 0; knot < KnotLevels.Length; knot++)
                knots[interval * KnotLevels.Length + knot] = values[interval] + offset(interval, knot);
        }
        return new(knots) { Paths = paths };
    }

    public double Quantile(int interval, double level)
    {
        int knot = Array.IndexOf(KnotLevels, level);
        return knot >= 0 ? Math.Max(Floor, this[interval][knot]) : AtScore(interval, Normal.InvCDF(0, 1, level));
    }

    /// <summary>
    /// The quantile at the level of a standard normal score. Straight lines in that score join the knots and extend the
    /// tails.
    /// </summary>
    public double AtScore(int interval, double score) => Math.Max(Floor, Interpolate(this[interval], score));

    public Distribution Of(int interval) => Distribution.FromKnots(knot => this[interval][knot], Floor);

    /// <summary>
    /// How far the mean of the interpolated quantiles lies above the median. Lines between knots misjudge a load that
    /// jumps, so <see cref="DayCalibration.SkewShare"/> says how much of this is real.
    /// </summary>
    public double Skew(int interval)
    {
        double median = Math.Max(Floor, this[interval][Median]);
        double shift = 0;
        for (int knot = 0; knot < KnotLevels.Length; knot++)
            shift += MeanWeights[knot] * (Math.Max(Floor, this[interval][knot]) - median);
        return shift;
    }

    public Bands Slice(int first, int count, double floor) =>
        new(knots[(first * KnotLevels.Length)..((first + count) * KnotLevels.Length)])
        {
            Floor = floor,
            Paths = Paths,
            FirstLead = FirstLead + first,
        };

    /// <summary>With each interval's quantiles so many times further from its median.</summary>
    public Bands Widened(Func<int, double> factor)
    {
        double[] medians = [.. Enumerable.Range(0, Count).Select(interval => this[interval][Median])];
        return Around(
            medians,
            (interval, knot) => factor(interval) * (this[interval][knot] - medians[interval]),
            Paths
        );
    }

    /// <summary>With an amount added to each interval.</summary>
    public Bands Shifted(double[] shifts) =>
        new([.. knots.Select((knot, index) => knot + shifts[index / KnotLevels.Length])])
        {
            Floor = Floor,
            Paths = Paths,
            FirstLead = FirstLead,
        };

    /// <summary>Whole futures, as [sample][interval]. Each interval keeps its quantiles.</summary>
    public double[][] SamplePaths(int samples, SeededRandom random) =>
        [
            .. Paths
                .Sample(samples, FirstLead, Count, random)
                .Select(scores => scores.Select((score, interval) => AtScore(interval, score)).ToArray()),
        ];

    /// <summary>The value at a normal score, given those at the knots.</summary>
    public static double Interpolate(ReadOnlySpan<double> values, double score)
    {
        int upper = 1;
        while (upper < Scores.Length - 1 && Scores[upper] < score)
            upper++;
        double share = (score - Scores[upper - 1]) / (Scores[upper] - Scores[upper - 1]);
        return values[upper - 1] + share * (values[upper] - values[upper - 1]);
    }

    // The mean is linear in the knots, so each knot's weight is the mean of a distribution with a one at that knot
    // alone.
    private static double[] IntegrateKnots()
    {
        const int Slices = 1000;
        double[] scores = [.. Enumerable.Range(0, Slices).Select(slice => Normal.InvCDF(0, 1, (slice + 0.5) / Slices))];
        return
        [
            .. KnotLevels.Select(level =>
            {
                double[] unit = [.. KnotLevels.Select(other => other == level ? 1.0 : 0)];
                return scores.Average(score => Interpolate(unit, score));
            }),
        ];
    }
}
