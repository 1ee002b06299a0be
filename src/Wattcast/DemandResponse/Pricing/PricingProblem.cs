using Wattcast.Preparation;

namespace Wattcast.DemandResponse.Pricing;

/// <summary>One way that the future may differ from the model, over the horizon and the rebound after it.</summary>
/// <param name="Surprise">Added to each interval's load.</param>
/// <param name="SlopeError">Added to the load for each unit that a price is above the mean, by lag.</param>
internal sealed record Scenario(double[] Surprise, double[] SlopeError)
{
    private const double SurpriseKept = 0.7;

    /// <summary>
    /// The surprise in an interval, less what the model carries forward by itself from the readings before
    /// <paramref name="known"/>.
    /// </summary>
    public double Unforeseen(int interval, int known) =>
        interval < known
            ? 0
            : Surprise[interval] - (known > 0 ? Math.Pow(SurpriseKept, interval - known + 1) * Surprise[known - 1] : 0);
}

/// <summary>
/// A tariff to be set for a horizon. After it the price is the mean, and the load there counts too, since demand
/// rebounds into it.
/// </summary>
/// <param name="Loads">
/// The expected loads, as [tariff][interval], under tariffs that cover the horizon and the rebound.
/// </param>
/// <param name="Intervals">In the horizon.</param>
/// <param name="Rebound">Intervals after it.</param>
/// <param name="Objective">What is made small, on average over the scenarios.</param>
/// <param name="Limits">What the tariff keeps to.</param>
/// <param name="Scenarios">At least one.</param>
internal sealed record PricingProblem(
    Func<IReadOnlyList<double[]>, double[][]> Loads,
    int Intervals,
    int Rebound,
    PricingObjective Objective,
    TariffLimits Limits,
    IReadOnlyList<Scenario> Scenarios
)
{
    public int Length => Intervals + Rebound;

    public double[] FlatTariff => [.. Enumerable.Repeat(Limits.Mean, Intervals)];

    public double[] Extended(double[] tariff) => [.. tariff, .. Enumerable.Repeat(Limits.Mean, Rebound)];

    /// <summary>The load's typical size, and how much to take off each interval.</summary>
    /// <remarks>
    /// A higher peak that the next day has anyway is not this tariff's to cut, so only what is added to it counts.
    /// </remarks>
    public (double Size, double[] Excused) Reference()
    {
        double[] flat = Loads([Extended(FlatTariff)])[0];
        double peak = flat.Take(Intervals).Max();
        return (
            Math.Max(flat.Average(Math.Abs), Math.Max(Statistics.Moments(flat).Deviation, double.Epsilon)),
            [.. flat.Select(load => Objective == PricingObjective.Peak ? Math.Max(0, load - peak) : 0)]
        );
    }
}
