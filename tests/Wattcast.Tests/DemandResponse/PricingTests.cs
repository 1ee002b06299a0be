using CsCheck;
using Wattcast.Catalogue;
using Wattcast.DemandResponse.Pricing;
using Wattcast.DemandResponse.Simulation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.DemandResponse;

public class PricingTests
{
    private static readonly TariffLimits Limits = new(20, 50, 35);
    private static readonly CustomerSimulator Customers = new([
        .. Enumerable.Range(0, 24).Select(hour => 2 + Math.Exp(-Math.Pow((hour - 17) / 2.0, 2))),
    ]);
    private static readonly PriceResponse Response = Learn();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static PriceResponse Learn()
    {
        LoadSeries priced = Generated.Series(55).WithPrices(),
            load = priced.Changed((index, _) => Customers.Step(priced.Inputs[0][index]));
        return new(ModelCatalogue.Create("response").Fit(load, Horizon.Hours(24)), load);
    }

    private static double[] Played(IEnumerable<double> prices) =>
        [.. prices.Select(new Func<double, double>(Customers.Copy().Step))];

    private static void AssertKept(IReadOnlyList<double> prices, TariffLimits limits)
    {
        Assert.All(prices, price => Assert.InRange(price, limits.Min, limits.Max));
        Assert.Equal(limits.Mean, prices.Average(), 1e-6);
        Assert.All(prices.Zip(prices.Skip(1)), pair =>
            Assert.InRange(Math.Abs(pair.First - pair.Second), 0, limits.MaxStep + 1e-6)
        );
    }

    [Fact]
    public void Each_goal_beats_a_flat_tariff_on_the_true_customers()
    {
        double[] flat = [.. Enumerable.Repeat(35.0, 24)],
            costs = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 15 and < 20 ? 60.0 : 15)];
        double Profit(IReadOnlyList<double> prices) =>
            Played(prices).Select((load, hour) => load * (prices[hour] - costs[hour])).Sum();
        double Spread(IReadOnlyList<double> prices) =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(Played(prices));
        Assert.True(
            Played(Response.Optimise(PricingObjective.Peak, Limits, Token).Prices).Max() < 0.93 * Played(flat).Max()
        );
        Assert.True(Spread(Response.Optimise(PricingObjective.Flat, Limits, Token).Prices) < 0.8 * Spread(flat));
        Assert.True(
            Profit(Response.Optimise(PricingObjective.Profit(costs), Limits, Token).Prices) > 1.03 * Profit(flat)
        );
    }

    [Theory]
    [InlineData(false, double.PositiveInfinity, 0.94)]
    [InlineData(true, double.PositiveInfinity, 0.95)]
    [InlineData(false, 4, 0.98)]
    [InlineData(true, 4, 0.98)]
    public void A_policy_cuts_the_peak_in_closed_loop_within_the_limits(bool agent, double maxStep, double share)
    {
        TariffLimits limits = Limits with { MaxStep = maxStep };
        PricingPolicy policy = agent
            ? PricingPolicy.Agent(Response, PricingObjective.Peak, limits, 0, Token)
            : PricingPolicy.Replan(Response, PricingObjective.Peak, limits);
        CustomerSimulator customers = Customers.Copy();
        List<double> prices = [],
            loads = [];
        while (prices.Count < 24)
        {
            prices.Add(policy.NextPrice(prices, loads));
            loads.Add(customers.Step(prices[^1]));
        }
        AssertKept(prices, limits);
        Assert.InRange(loads.Max() / Played(Enumerable.Repeat(35.0, 24)).Max(), 0, share);
    }

    [Fact]
    public void Any_prices_are_brought_within_any_limits() =>
        Gen.Select(Gen.Double[-50, 150].Array[1, 30], Gen.Double[20, 50], Gen.Double[0, 40])
            .ForAll(
                (prices, mean, step) =>
                {
                    var limits = new TariffLimits(20, 50, mean) { MaxStep = step };
                    limits.Project(prices, 0, [.. prices.Select(_ => mean)]);
                    AssertKept(prices, limits);
                },
                cases: 200
            );

    [Fact]
    public void Without_a_rebound_the_best_tariff_for_profit_is_the_textbook_one()
    {
        // With load a - price, profit is highest at (a + cost) / 2, less a constant that keeps the mean.
        double[] demand = [100, 120, 90, 110],
            costs = [10, 20, 10, 0];
        var problem = new PricingProblem(
            tariffs => [.. tariffs.Select(tariff => tariff.Select((price, hour) => demand[hour] - price).ToArray())],
            4,
            0,
            PricingObjective.Profit(costs),
            Limits,
            [new Scenario(new double[4], [])]
        );
        Assert.Equal(
            [32.5, 47.5, 27.5, 32.5],
            new TariffOptimiser(problem, Token).Improve(problem.FlatTariff),
            (a, b) => Math.Abs(a - b) < 0.1
        );
    }

    [Fact]
    public void Unseen_prices_draw_a_warning_and_impossible_limits_an_error()
    {
        Assert.Empty(Response.WhatIf(Enumerable.Repeat(45.0, 24)).Notices);
        Assert.True(Assert.Single(Response.WhatIf(Enumerable.Repeat(90.0, 24)).Notices).IsWarning);
        Assert.Contains(
            "cannot have a mean of 60",
            Assert
                .Throws<OptionException>(() => Response.Optimise(PricingObjective.Peak, new(20, 50, 60), Token))
                .Message
        );
    }

    [Fact]
    public void A_history_with_no_price_effect_is_not_optimised()
    {
        LoadSeries load = Generated.Series(40).WithPrices();
        var response = new PriceResponse(
            ModelCatalogue.Create("response:net=linear").Fit(load, Horizon.Hours(24), cancellationToken: Token),
            load
        );
        Assert.Contains(
            "No tariff is set",
            Assert.Throws<WattcastException>(() => response.Optimise(PricingObjective.Peak, Limits, Token)).Message
        );
    }
}
