using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>How much a stretch of readings is a multiple of an earlier one. Values are NaN if none pair up.</summary>
internal sealed class Likeness
{
    // Means over a few hours are steady enough to compare, even at a home.
    private const double BlockHours = 3;

    // In mean sizes, so that one spike does not decide.
    private const double LargestMisfit = 2;

    // Fewer readings say nothing of their roughness.
    private const int LeastForRoughness = 6;

    // The quantiles and the roughness of one load, in two weeks, lie within these factors of each other.
    private const double QuantileFactor = 2;
    private const double RoughnessFactor = 3;

    // Added to sizes, in mean sizes, so that two near zero are alike.
    private const double NearZero = 0.1;

    private static readonly double[] Levels = [0.1, 0.5, 0.9];

    // In pairs, and in the earlier readings' mean size. The later ones are divided by the factor.
    private readonly double[] earlier;
    private readonly double[] later;

    /// <param name="readings">What the stretch lies in.</param>
    /// <param name="stretch">The later readings.</param>
    /// <param name="lag">Intervals back to the earlier ones.</param>
    /// <param name="grid">For the step.</param>
    public Likeness(double[] readings, Stretch stretch, int lag, TimeGrid grid)
    {
        int[] paired =
        [
            .. stretch.Indexes.Where(index => index >= lag && double.IsFinite(readings[index] + readings[index - lag])),
        ];
        double[] after = Array.ConvertAll(paired, index => readings[index]);
        double[] before = Array.ConvertAll(paired, index => readings[index - lag]);
        double[] dayFactors =
        [
            .. after
                .Chunk(grid.StepsPerDay)
                .Zip(before.Chunk(grid.StepsPerDay), (day, other) => day.Sum(Math.Abs) / other.Sum(Math.Abs))
                .Where(double.IsNormal),
        ];
        double agreement = after.Zip(before, (one, other) => Math.Sign(one) * other).Sum();
        Factor = Math.CopySign(Statistics.Median(dayFactors), agreement);

        double size = before.Sum(Math.Abs) / before.Length;
        earlier = Array.ConvertAll(before, reading => reading / size);
        later = Array.ConvertAll(after, reading => reading / size / Factor);
        double[] earlierBlocks = [.. earlier.Chunk(BlockLength(grid)).Select(block => block.Average())];
        double[] laterBlocks = [.. later.Chunk(BlockLength(grid)).Select(block => block.Average())];
        double level = Statistics.Median([.. earlierBlocks]);
        Misfit = MeanDistance(earlierBlocks.Zip(laterBlocks));
        Swing = MeanDistance(earlierBlocks.Select(block => (block, level)));
    }

    /// <summary>The later readings over the earlier. It is negative if their signs are opposed.</summary>
    public double Factor { get; }

    /// <summary>What the factor leaves unexplained, as a share of the load.</summary>
    public double Misfit { get; }

    /// <summary>The misfit that a flat line would have.</summary>
    public double Swing { get; }

    /// <summary>
    /// Whether the two spread and move alike, whatever their timing. A dead meter's noise and a site's standby do not.
    /// </summary>
    public bool HasSameTexture
    {
        get
        {
            double[] one = [.. earlier.Order()];
            double[] other = [.. later.Order()];
            bool Agree(double level)
            {
                double first = Statistics.QuantileOfSorted(one, level);
                double second = Statistics.QuantileOfSorted(other, level);
                double smaller = Math.Min(Math.Abs(first), Math.Abs(second));
                return Math.Abs(first - second) <= (QuantileFactor - 1) * (smaller + NearZero);
            }

            return Array.TrueForAll(Levels, Agree) && HasSameRoughness;
        }
    }

    /// <summary>Whether the later readings are mostly near zero, so that a few blips give their size.</summary>
    public bool IsIntermittent => 2 * later.Count(reading => Math.Abs(reading) < NearZero) > later.Length;

    private bool HasSameRoughness
    {
        get
        {
            double one = MeanDistance(earlier.Zip(earlier.Skip(1)));
            double other = MeanDistance(later.Zip(later.Skip(1)));
            return earlier.Length < LeastForRoughness || Math.Max(one, other) <= RoughnessFactor * Math.Min(one, other);
        }
    }

    public static int BlockLength(TimeGrid grid) => grid.StepsIn(BlockHours);

    private static double MeanDistance(IEnumerable<(double One, double Other)> pairs) =>
        pairs
            .Select(pair => Math.Min(LargestMisfit, Math.Abs(pair.One - pair.Other)))
            .DefaultIfEmpty(double.NaN)
            .Average();
}
