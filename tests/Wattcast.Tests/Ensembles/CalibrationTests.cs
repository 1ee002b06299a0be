using MathNet.Numerics.Distributions;
using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Ensembles;

public class CalibrationTests
{
    [Fact]
    public void Bands_hold_by_day_and_by_night_when_the_noise_differs()
    {
        var random = new Random(3);
        LoadSeries series = Generated.Series(
            500,
            time => Normal.Sample(random, 100, time.Hour is >= 8 and < 20 ? 8 : 2),
            noise: 0
        );
        FittedModel fitted = ModelCatalogue
            .Create("profile")
            .Fit(
                new History(series, 200 * 24),
                Horizon.Hours(24),
                new FitOptions(),
                TestContext.Current.CancellationToken
            );
        List<(bool Day, bool Inside)> outcomes = [];
        for (int known = 200 * 24; known < series.Count; known += 24)
        {
            var history = new History(series, known);
            fitted = fitted.Update(history);
            outcomes.AddRange(
                fitted
                    .Forecast(history, Horizon.Hours(24))
                    .Select(point =>
                        (
                            point.Time.Hour is >= 8 and < 20,
                            series.Values[point.GridIndex] >= point.Quantile(0.1)
                                && series.Values[point.GridIndex] <= point.Quantile(0.9)
                        )
                    )
            );
        }
        Assert.All(outcomes.GroupBy(outcome => outcome.Day), part =>
            Assert.InRange(part.Average(outcome => outcome.Inside ? 1 : 0), 0.75, 0.85)
        );
    }

    [Fact]
    public void A_random_walks_band_grows_with_the_root_of_the_lead()
    {
        var random = new Random(4);
        double level = 5000;
        Forecast forecast = ModelCatalogue
            .Create("naive")
            .Forecast(Generated.Series(800, _ => level += Normal.Sample(random, 0, 1), noise: 0), "48h");
        double Width(int lead) => forecast[lead].Quantile(0.9) - forecast[lead].Quantile(0.1);
        Assert.InRange(Width(35) / Width(3), 2.3, 3.8);
        Assert.InRange(Width(35), 0.7 * 2.563 * 6, 1.4 * 2.563 * 6);
    }

    [Fact]
    public void Bands_of_a_normal_distribution_give_its_quantiles_and_a_skewed_ones_its_mean()
    {
        var normal = new Bands([.. Bands.Levels.ToArray().Select(level => Normal.InvCDF(10, 2, level))]);
        Assert.All(new[] { 0.0001, 0.2, 0.5, 0.93 }, level =>
            Assert.Equal(Normal.InvCDF(10, 2, level), normal.Quantile(0, level), 6)
        );
        var skewed = new Bands([.. Bands.Levels.ToArray().Select(level => LogNormal.InvCDF(0, 0.6, level))]);
        Assert.Equal(Math.Exp(0.18), skewed.Quantile(0, 0.5) + skewed.Skew(0), 0.015);
    }
}
