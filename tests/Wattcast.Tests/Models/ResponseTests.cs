using Wattcast.Catalogue;
using Wattcast.Models.Response;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

public class ResponseTests
{
    private static readonly LoadSeries Flat = Generated.Series(60, _ => 100).WithPrices();
    private static readonly double[] Prices = Flat.Inputs[0].Values;

    /// <summary>
    /// At the mean price of 35 and load of 100, the elasticity is -0.35 at once and +0.21 an hour later.
    /// </summary>
    private static double Shift(int index) => 35 - Prices[index] + 0.6 * (Prices[Math.Max(0, index - 1)] - 35);

    private static LoadSeries Answering => Flat.Changed((index, load) => load + Shift(index));

    [Fact]
    public void The_elasticity_and_rebound_are_found_within_their_ranges()
    {
        var effect = PriceEffect.Measure(Answering.Whole());
        Assert.Equal(PriceVerdict.LoadFalls, effect.Verdict);
        Assert.InRange(-0.35, effect.Now.Low - 0.003, effect.Now.High + 0.003);
        Assert.InRange(0.21, effect.Rebound.Low - 0.003, effect.Rebound.High + 0.003);
        // Noise of 2 over a price deviation of 8.66 and 1,400 readings gives a slope's error of 0.0062.
        Assert.InRange(effect.Now.Error, 0.7 * 0.35 * 0.0062, 1.4 * 0.35 * 0.0062);
    }

    [Fact]
    public void A_history_that_cannot_show_an_effect_says_why()
    {
        PriceVerdict Verdict(LoadSeries series, Func<int, double> price) =>
            PriceEffect
                .Measure(
                    (
                        series with
                        {
                            Inputs = [new(KnownInput.Price, [.. Enumerable.Range(0, series.Count).Select(price)])],
                        }
                    ).Whole()
                )
                .Verdict;
        Assert.Equal(PriceVerdict.Unclear, Verdict(Flat, index => Prices[index]));
        Assert.Equal(PriceVerdict.LoadRises, Verdict(Flat, index => Flat.Values[index] + Prices[index] / 10));
        Assert.Equal(PriceVerdict.PriceHardlyMoves, Verdict(Flat, _ => 30));
        Assert.Equal(
            PriceVerdict.PriceHardlyMoves,
            Verdict(Generated.Series(60), index => index % 24 is >= 16 and < 20 ? 50 : 20)
        );
    }

    [Theory]
    [InlineData("response", 0, 1)]
    [InlineData("response:net=fnn,order=2", 0, 1.5)]
    [InlineData("response:net=lstm", 0, 1.5)]
    [InlineData("response:net=linear,order=0", 3, 6)]
    [InlineData("response:net=exponential", 3, 6)]
    [InlineData("response:net=logarithmic", 3, 6)]
    [InlineData("response:net=power", 3, 6)]
    public void Dynamic_models_follow_the_rebound_and_static_ones_miss_it(string spec, double least, double most) =>
        Assert.InRange(
            ModelCatalogue
                .Create(spec, quantiles: false)
                .Forecast(Answering)
                .Average(point => Math.Abs(point.Value - 100 - Shift(point.GridIndex))),
            least,
            most
        );

    [Fact]
    public void Missing_prices_are_refused()
    {
        string Refusal(LoadSeries series) =>
            Assert
                .Throws<WattcastException>(() => ModelCatalogue.Create("response:net=linear").Forecast(series))
                .Message;
        Assert.Contains("column named price", Refusal(Generated.Series(30)));
        Assert.Contains(
            "no price from 2025-06-04 05:00",
            Refusal(Answering with { Inputs = [new(KnownInput.Price, Prices[..(Flat.Count + 5)])] })
        );
    }
}
