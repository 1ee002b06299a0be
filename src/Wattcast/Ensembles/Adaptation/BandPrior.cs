using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// A model's own quantiles, widened or narrowed by how its latest errors compare with them. They are its bands while
/// too few errors are known to give a shape.
/// </summary>
/// <param name="SizeSum">The faded sum of absolute errors, in spreads.</param>
/// <param name="Count">The faded number of those.</param>
internal sealed record BandPrior(double SizeSum = 0, double Count = 0)
{
    /// <summary>With so many days of errors, the prior has no share left.</summary>
    public const int LastDay = 28;

    // Up to a week of errors shows only their size.
    private const int FirstDay = 7;

    private const double HalfLifeDays = 4;

    // A normal error is on average this share of the distance from its median to its 90% quantile.
    private const double ExpectedSize = 0.62;

    // The model's own spread counts as much as so many errors.
    private const double PriorErrors = 12;

    // In spreads, so that one wild reading does not set the width.
    private const double LargestError = 12;

    // Some of what a week shows is chance, so the bands follow it only in part.
    private const double WideningExponent = 0.7;

    /// <summary>Quantiles at <see cref="Bands.Levels"/>, in widened spreads, if a fleet has shown them.</summary>
    public double[]? Shape { get; init; }

    /// <summary>One if the errors were as large as the model expected.</summary>
    public double Widening =>
        Math.Pow((SizeSum / ExpectedSize + PriorErrors) / (Count + PriorErrors), WideningExponent);

    /// <summary>Its share of the bands, with so many days of errors.</summary>
    public static double Share(double days) => Math.Clamp((LastDay - days) / (LastDay - FirstDay), 0, 1);

    public static BandPrior Load(State state) =>
        new(state.Number("size_sum"), state.Number("count"))
        {
            Shape = state.Has("shape") ? state.Numbers("shape", Bands.Levels.Length) : null,
        };

    public State Save()
    {
        State state = new() { { "size_sum", SizeSum }, { "count", Count } };
        if (Shape is not null)
            state.Add("shape", Shape);
        return state;
    }

    /// <summary>How far a quantile lies from the forecast, before <see cref="Widening"/>.</summary>
    public double Offset(Bands? ownQuantiles, Spread spread, int lead, int knot)
    {
        if (Shape is null && ownQuantiles is not null)
            return ownQuantiles[lead][knot] - ownQuantiles[lead][Bands.Median];
        double score = Bands.NormalScores[knot];
        return (Shape?[knot] ?? score / Spread.NormalScore) * spread.Towards(score, lead);
    }

    public BandPrior Learn(IReadOnlyList<Outcome> outcomes, double days)
    {
        double kept = Fading.After(days, HalfLifeDays);
        double sizes = outcomes.Sum(outcome => Math.Min(LargestError, Math.Abs(outcome.StandardisedError)));
        return this with { SizeSum = kept * SizeSum + sizes, Count = kept * Count + outcomes.Count };
    }
}
