using NodaTime;
using Wattcast.Numerics;
using Wattcast.Series.Peaks;

namespace Wattcast.Series;

/// <summary>
/// One past forecast's errors at each lead, as roughly standard normal scores. Zero where there was no reading.
/// </summary>
internal sealed record ErrorPath(Instant Start, float[] Scores);

/// <summary>
/// How errors at different leads go together, as past forecasts' whole paths of normal scores. A random mix of those
/// paths has their correlations, so it gives new paths that are as smooth or as rough as the real ones.
/// </summary>
/// <param name="Paths">Oldest first.</param>
/// <param name="StepHours">The length of a lead, for when there are too few paths.</param>
internal sealed record ErrorPaths(IReadOnlyList<ErrorPath> Paths, double StepHours)
{
    // A mix of fewer paths has too few shapes.
    private const int LeastPaths = 12;

    // Without enough paths: this share of the variance lasts all through, and the rest fades over so many hours.
    private const double LastingShare = 0.3;
    private const double FadingHours = 3;

    /// <summary>What the same errors have shown of days' peaks and totals.</summary>
    public DayCalibration Days { get; init; } = DayCalibration.None;

    /// <summary>Standard normal scores, as [sample][lead].</summary>
    public double[][] Sample(int samples, int firstLead, int leads, SeededRandom random)
    {
        if (Paths.Count < LeastPaths)
            return [.. Enumerable.Range(0, samples).Select(_ => Assumed(leads, random))];
        double[] sizes =
        [
            .. Enumerable
                .Range(firstLead, leads)
                .Select(lead => Math.Sqrt(Paths.Sum(path => Math.Pow(path.Scores[lead], 2)))),
        ];
        return
        [
            .. Enumerable
                .Range(0, samples)
                .Select(_ =>
                {
                    var scores = new double[leads];
                    foreach (ErrorPath path in Paths)
                    {
                        double weight = random.NextGaussian();
                        for (int lead = 0; lead < leads; lead++)
                            scores[lead] += weight * path.Scores[firstLead + lead];
                    }
                    return scores.Select((score, lead) => sizes[lead] > 0 ? score / sizes[lead] : 0).ToArray();
                }),
        ];
    }

    private double[] Assumed(int leads, SeededRandom random)
    {
        double kept = Math.Exp(-StepHours / FadingHours);
        double lasting = random.NextGaussian();
        double fading = random.NextGaussian();
        var scores = new double[leads];
        for (int lead = 0; lead < leads; lead++)
        {
            fading = kept * fading + Math.Sqrt(1 - kept * kept) * random.NextGaussian();
            scores[lead] = Math.Sqrt(LastingShare) * lasting + Math.Sqrt(1 - LastingShare) * fading;
        }
        return scores;
    }
}
