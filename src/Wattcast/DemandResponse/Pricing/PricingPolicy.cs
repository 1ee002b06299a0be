namespace Wattcast.DemandResponse.Pricing;

/// <summary>Sets a horizon's prices one at a time, as the readings arrive. One thread uses it.</summary>
public abstract class PricingPolicy
{
    private protected PricingPolicy(PricingProblem problem) => Problem = problem;

    private protected PricingProblem Problem { get; }

    /// <summary>Optimises the rest of the tariff again before each interval.</summary>
    /// <exception cref="Series.WattcastException">
    /// The limits contradict each other, or the history shows no fall in load as price rises.
    /// </exception>
    public static PricingPolicy Replan(PriceResponse response, PricingObjective objective, TariffLimits limits) =>
        new ReplanningPolicy(response, objective, limits);

    /// <summary>
    /// Trains a small network, against the learned model, to set each price. It is slower to make and then answers at
    /// once.
    /// </summary>
    /// <exception cref="Series.WattcastException">
    /// The limits contradict each other, or the history shows no fall in load as price rises.
    /// </exception>
    public static PricingPolicy Agent(
        PriceResponse response,
        PricingObjective objective,
        TariffLimits limits,
        int seed = 0,
        CancellationToken cancellationToken = default
    ) => new AgentPolicy(response, objective, limits, seed, cancellationToken);

    /// <summary>
    /// The price for the next interval. Whatever the loads turn out to be, the whole tariff keeps the limits.
    /// </summary>
    /// <param name="prices">Those that it has set so far.</param>
    /// <param name="loads">The readings under them.</param>
    public double NextPrice(IReadOnlyList<double> prices, IReadOnlyList<double> loads)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(loads.Count, prices.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(prices.Count, Problem.Intervals);
        if (!prices.Concat(loads).All(double.IsFinite))
            throw new ArgumentException("Every price and load so far must be known.", nameof(loads));
        (double lowest, double highest) = Allowed(
            prices.Count,
            prices.Sum(),
            prices.Count > 0 ? prices[^1] : double.NaN
        );
        return Math.Clamp(Choose([.. prices], [.. loads]), lowest, highest);
    }

    private protected abstract double Choose(double[] prices, double[] loads);

    /// <summary>The prices for an interval from which the rest can still reach the mean.</summary>
    /// <param name="interval">How many are set.</param>
    /// <param name="spent">Their sum.</param>
    /// <param name="previous">The last of them; NaN if there is none.</param>
    private protected (double Lowest, double Highest) Allowed(int interval, double spent, double previous)
    {
        TariffLimits limits = Problem.Limits;
        int later = Problem.Intervals - interval - 1;
        double budget = limits.Mean * Problem.Intervals - spent,
            step = Math.Min(limits.MaxStep, limits.Max - limits.Min);
        double from = double.IsNaN(previous) ? limits.Min : Math.Clamp(previous - step, limits.Min, limits.Max);
        double to = double.IsNaN(previous) ? limits.Max : Math.Clamp(previous + step, limits.Min, limits.Max);

        // The price at which the budget is just met if all later ones run to a bound as fast as they may. Their sum
        // rises with the price.
        double Edge(double bound)
        {
            if (step == limits.Max - limits.Min)
                return Math.Clamp(budget - later * bound, from, to);
            (double low, double high) = (from, to);
            for (int round = 0; round < 40; round++)
            {
                double price = (low + high) / 2,
                    moving = step > 0 ? Math.Min(later, Math.Floor(Math.Abs(bound - price) / step)) : later;
                double sum =
                    price * (1 + moving)
                    + Math.CopySign(step, bound - price) * moving * (moving + 1) / 2
                    + (later - moving) * bound;
                (low, high) = sum < budget ? (price, high) : (low, price);
            }
            return (low + high) / 2;
        }

        double lowest = Edge(limits.Max);
        return (lowest, Math.Max(lowest, Edge(limits.Min)));
    }
}
