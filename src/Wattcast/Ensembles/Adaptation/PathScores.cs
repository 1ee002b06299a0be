using MathNet.Numerics.Distributions;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>Turns each finished forecast's errors into an <see cref="ErrorPath"/> of normal scores.</summary>
internal static class PathScores
{
    // As many paths are kept as fit in 400 kB, within the range in which they give useful correlations.
    private const int MostScores = 100_000;
    private const int LeastPaths = 24;
    private const int MostPaths = 160;

    // Scores are squashed below this, so that one wild day does not set every correlation.
    private const double MostScore = 3;

    /// <summary>The latest paths, with one more for each forecast whose last lead is among the outcomes.</summary>
    /// <param name="paths">Oldest first.</param>
    /// <param name="outcomes">Of forecasts that have a steered band.</param>
    /// <param name="tail">The share of readings that each side of that band should miss.</param>
    /// <param name="history">It holds their readings.</param>
    public static IReadOnlyList<ErrorPath> Extend(
        IReadOnlyList<ErrorPath> paths,
        Outcome[] outcomes,
        double tail,
        History history
    )
    {
        Outcome[] ends = Array.FindAll(outcomes, outcome => outcome.Lead == outcome.Forecast.Values.Length - 1);
        if (ends is [])
            return paths;
        int steps = ends[0].Forecast.Values.Length;
        var clean = CleanHistory.Recent(history, steps);
        double edgeScore = Normal.InvCDF(0, 1, 1 - tail);
        IEnumerable<ErrorPath> finished = ends.Select(end =>
            PathOf(end.Forecast, end.Index - end.Lead, edgeScore, clean)
        );
        return [.. paths.Concat(finished).TakeLast(Math.Clamp(MostScores / steps, LeastPaths, MostPaths))];
    }

    private static ErrorPath PathOf(OpenForecast forecast, int first, double edgeScore, CleanHistory clean)
    {
        BandEdges band = forecast.Bands!.Steered!;
        var scores = new float[forecast.Values.Length];
        for (int lead = 0; lead < scores.Length; lead++)
        {
            double error = clean.Trusted(first + lead) - forecast.Values[lead];
            double edge = error < 0 ? band.Low[lead] : band.High[lead];
            double score = edgeScore * error / Math.Abs(edge - forecast.Values[lead]);
            scores[lead] = double.IsNaN(score) ? 0 : (float)(MostScore * Math.Tanh(score / MostScore));
        }
        return new(forecast.Start, scores);
    }
}
