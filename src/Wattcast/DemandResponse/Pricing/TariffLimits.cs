using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.DemandResponse.Pricing;

/// <summary>What a tariff must keep to.</summary>
/// <param name="Min">The lowest price.</param>
/// <param name="Max">The highest price.</param>
/// <param name="Mean">The mean of the prices over the horizon, not weighted by load.</param>
public sealed record TariffLimits(double Min, double Max, double Mean)
{
    /// <summary>The most that the price may change from one interval to the next.</summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;

    internal void Validate()
    {
        if (!double.IsFinite(Min + Max + Mean) || Min > Max)
            throw new OptionException(
                Invariant($"The lowest price, {Min}, must not be above the highest, {Max}. Change --min or --max.")
            );
        if (Mean < Min || Mean > Max)
            throw new OptionException(
                Invariant($"Prices from {Min} to {Max} cannot have a mean of {Mean}. Give a --mean between them.")
            );
        if (!(MaxStep >= 0))
            throw new OptionException(
                Invariant($"A limit of {MaxStep} on price steps is not possible. Give a --max-step of 0 or more.")
            );
    }
}
