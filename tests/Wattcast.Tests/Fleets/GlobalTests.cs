using Wattcast.Catalogue;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Fleets;

public class GlobalTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static LoadSeries Meter(int number, int days = 35) =>
        Generated.Series(
            days,
            time => Generated.Office(time) * (1 + number),
            noise: number % 2 == 0 ? 0.03 : 0.12,
            seed: number
        );

    private static Model Prepared(string spec, int count, int threads = 1) =>
        Forecaster
            .Prepare(new Fleet(count, number => Meter(number)), new("24h", spec) { Threads = threads }, null, Token)
            .Model;

    [Fact]
    public void A_saved_one_forecasts_a_new_meter_from_a_week_with_bands_of_its_own()
    {
        FittedModel saved = EncodedModel
            .Read(EncodedModel.Of(((SharedModel)Prepared("global:steps=1500", 30)).Fitted).ToBytes())
            .ToModel();
        Forecast calm = saved.Forecast(Meter(998, days: 7)),
            noisy = saved.Forecast(Meter(999, days: 7));
        Assert.InRange(calm.PercentOff(time => 999 * Generated.Office(time)), 0, 4);
        static double Width(Forecast forecast) => forecast.Average(point => point.Quantile(0.9) - point.Quantile(0.1));
        Assert.True(Width(noisy) > 2 * Width(calm));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("pretrained")]
    public void A_large_fleet_shares_the_pretrained_network_which_serves_a_meter_from_its_first_days(string spec)
    {
        var shared = (SharedModel)Prepared(spec, Model.MostUnpooled + 1);
        Assert.Single(EncodedModel.Of(shared.Fitted).Weights);
        Forecast forecast = shared.Forecast(Meter(998, days: 2));
        Assert.Empty(forecast.Notices);
        Assert.InRange(forecast.PercentOff(time => 999 * Generated.Office(time)), 0, 8);
    }

    [Fact]
    public void Threads_do_not_change_it() =>
        Assert.Equal(
            Prepared("global:steps=50", 5).Forecast(Meter(1)).Numbers(),
            Prepared("global:steps=50", 5, threads: 3).Forecast(Meter(1)).Numbers()
        );

    [Fact]
    public void Auto_shares_only_past_its_limit_and_a_short_series_falls_back()
    {
        Assert.False(Forecaster.Shares(ModelCatalogue.Create("auto"), Model.MostUnpooled));
        Assert.True(Forecaster.Shares(ModelCatalogue.Create("auto"), Model.MostUnpooled + 1));
        Assert.Contains(Prepared("global:steps=20", 3).Forecast(Meter(1, days: 3)).Notices, notice =>
            notice.Message.Contains("pretrained network stands in")
        );
    }
}
