using Wattcast.Numerics;

namespace Wattcast.Series;

/// <summary>
/// The highest reading in a run of intervals, from whole sampled paths. The same bands always give the same answers.
/// </summary>
internal sealed class PeakDistribution
{
    // A chance is then good to about a point and a half.
    private const int Samples = 1000;
    private const int Seed = 0;

    private readonly double[] peaks; // rising

    public PeakDistribution(Bands bands) =>
        peaks = [.. bands.SamplePaths(Samples, new SeededRandom(Seed)).Select(path => path.Max()).Order()];

    /// <summary>From 0 to 1.</summary>
    public double ChanceAbove(double limit) => (double)peaks.Count(peak => peak > limit) / Samples;

    public double Quantile(double level) => MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(peaks, level);
}
