using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>A <see cref="Predictor"/>'s answer.</summary>
/// <param name="values">The load in each interval from the first that is not known. The array is taken over.</param>
public sealed class Prediction(double[] values)
{
    internal double[] Values { get; } = values;

    /// <summary>The model's own idea of how far off it may be. Errors are measured in it.</summary>
    internal Spread? Spread { get; init; }

    /// <summary>The model's own quantiles, if it has more than a spread. See <see cref="FromQuantiles"/>.</summary>
    internal Bands? Quantiles { get; init; }

    /// <summary>Calibrated quantiles; null from a bare model.</summary>
    internal Bands? Bands { get; init; }

    internal IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>Null until calibration has scored some forecasts.</summary>
    internal TrackRecord? TrackRecord { get; init; }

    /// <summary>The answer of a model that gives a whole distribution. Its median is the forecast.</summary>
    internal static Prediction FromQuantiles(Bands quantiles)
    {
        double[] At(double level) =>
            [.. Enumerable.Range(0, quantiles.Count).Select(lead => quantiles.Quantile(lead, level))];

        double[] medians = At(0.5);
        double[] below = [.. medians.Zip(At(0.1), (median, low) => median - low)];
        double[] above = [.. medians.Zip(At(0.9), (median, high) => high - median)];
        return new(medians) { Spread = new(below, above), Quantiles = quantiles };
    }

    /// <summary>The values and the spread at these positions alone.</summary>
    internal Prediction Pick(int[] positions)
    {
        double[] From(double[] all) => Array.ConvertAll(positions, position => all[position]);
        return new(From(Values)) { Spread = Spread is null ? null : new(From(Spread.Below), From(Spread.Above)) };
    }
}
