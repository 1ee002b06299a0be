using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Ensembles;
using Wattcast.Ensembles.Seasons;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Ensembles;

public class LongRangeTests
{
    private static readonly Auto Fast = new() { Effort = Effort.Fast };

    [Fact]
    public void A_year_ahead_follows_the_seasons_and_the_holidays_and_is_the_same_after_saving()
    {
        static double Seasonal(LocalDateTime time) =>
            (time is { Month: 5, Day: 1 } ? 50 : Generated.Office(time))
            + 20 * (1 + Math.Cos(Math.Tau * time.DayOfYear / 365));
        var site = new Site { ClosedDays = [.. Enumerable.Range(2023, 4).Select(year => new LocalDate(year, 5, 1))] };
        LoadSeries readings = Generated.Series(800, Seasonal, minutes: 240, end: "2025-07-09T00:00");
        LoadSeries load = site.AddTo(readings, TestContext.Current.CancellationToken);

        FittedModel fitted = Fast.Fit(load, Horizon.Days(365), new(), TestContext.Current.CancellationToken);
        Forecast forecast = fitted.Forecast(load);
        Assert.InRange(forecast.PercentOff(Seasonal), 0, 2.5);
        ForecastPoint noon = forecast.Single(point => point.Time.LocalDateTime == new LocalDateTime(2026, 5, 1, 12, 0));
        Assert.Equal(Seasonal(noon.Time.LocalDateTime), noon.Value, 15.0);
        Assert.InRange(forecast.TakeLast(42).Width() / forecast.Take(42).Width(), 1.1, 4);
        Assert.Equal(
            forecast.Numbers(),
            EncodedModel.Read(EncodedModel.Of(fitted).ToBytes()).ToModel().Forecast(load).Numbers()
        );
    }

    [Fact]
    public void Without_a_year_of_readings_it_says_so_and_widens_its_bands()
    {
        Forecast forecast = Fast.Forecast(Generated.Series(60, minutes: 240), "180d");
        Assert.Contains(forecast.Notices, notice => notice.Code == "seasons_not_seen");
        Assert.InRange(forecast.PercentOff(), 0, 2);
        Assert.InRange(forecast.TakeLast(42).Width() / forecast.Take(42).Width(), 5, 30);
    }

    [Fact]
    public void Growth_goes_on_damped_a_small_departure_fades_and_a_large_one_lasts()
    {
        static Trend Of(Func<int, double> level) => new([.. Enumerable.Range(0, 36).Select(level)], hasSeasons: true);
        static double Wobble(int back) => back % 2 == 0 ? 0.02 : -0.02;

        Trend growing = Of(back => Math.Pow(1.1, -back / 12.0));
        Assert.InRange(growing.Level(730) / growing.Level(365), 1.01, 1.05);
        Assert.Equal(1, Of(back => 1 + Wobble(back)).Level(300), 0.005);
        Assert.Equal(2, Of(back => (back < 2 ? 2 : 1) + Wobble(back)).Level(300), 0.1);
    }
}
