using Wattcast.Models.Response;

namespace Wattcast.DemandResponse.Pricing;

internal sealed class ReplanningPolicy(PriceResponse response, PricingObjective objective, TariffLimits limits)
    : PricingPolicy(response.Problem(objective, limits))
{
    private readonly ResponseRollout rollout = response.Rollout(TariffOptimiser.MostPaths);

    private protected override double Choose(double[] prices, double[] loads)
    {
        int done = prices.Length;
        Scenario[] scenarios =
        [
            .. Problem.Scenarios.Select(scenario =>
                scenario with
                {
                    Surprise =
                    [
                        .. Enumerable.Range(0, Problem.Length).Select(interval => scenario.Unforeseen(interval, done)),
                    ],
                }
            ),
        ];
        PricingProblem now = Problem with { Loads = tariffs => rollout.Run(tariffs, loads), Scenarios = scenarios };
        return new TariffOptimiser(now, default).Improve(Completed(prices), done)[done];
    }

    /// <summary>The prices so far, followed by the evenest that keep the limits.</summary>
    private double[] Completed(double[] prices)
    {
        List<double> tariff = [.. prices];
        for (double spent = prices.Sum(); tariff.Count < Problem.Intervals; spent += tariff[^1])
        {
            (double lowest, double highest) = Allowed(tariff.Count, spent, tariff.Count > 0 ? tariff[^1] : double.NaN);
            tariff.Add(
                Math.Clamp(
                    (Problem.Limits.Mean * Problem.Intervals - spent) / (Problem.Intervals - tariff.Count),
                    lowest,
                    highest
                )
            );
        }
        return [.. tariff];
    }
}
