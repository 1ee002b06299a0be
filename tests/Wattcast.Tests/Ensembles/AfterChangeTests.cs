using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Models.Pretrained;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Ensembles;

/// <summary>What a forecast and its bands do in the days after a site has changed.</summary>
public class AfterChangeTests
{
    private static readonly LocalDateTime Origin = Generated.Local("2025-06-04T00:00");

    private static double Width(IEnumerable<ForecastPoint> points) =>
        points.Sum(point => point.Quantile(0.9) - point.Quantile(0.1)) / points.Sum(point => Math.Abs(point.Value));

    private static Func<LocalDateTime, double> Lockdown(int days) =>
        time => time < Origin.PlusDays(-days) ? Generated.Office(time) : 10 + Generated.Office(time) / 20;

    private static Model BlendWith(string member) =>
        ModelCatalogue.WithQuantiles(
            new Blend([new(new PretrainedModel(), 0.3), new(ModelCatalogue.Bare(ModelSpec.Parse(member)), 0.7)])
        );

    [Theory]
    [InlineData(5, 60)]
    [InlineData(10, 30)]
    public void A_new_solar_roof_is_not_forecast_to_export_far_more_than_it_ever_has(int days, int minutes)
    {
        var random = new Random(3);
        double[] sky = [.. Enumerable.Range(0, 90).Select(_ => 0.15 + 0.17 * random.Next(6)), 0.15, 1];
        int day = 1440 / minutes;
        double Sun(int index) => 850 * sky[index / day] * Math.Max(0, -Math.Cos(Math.Tau * index / day));
        LoadSeries series = Generated
            .Series(90, _ => 0.5, minutes, noise: 0.1)
            .Changed((index, load) => load - (index >= (90 - days) * day ? 0.005 * Sun(index) : 0)) with
        {
            Inputs = [new(KnownInput.Irradiance, [.. Enumerable.Range(0, 92 * day).Select(Sun)])],
        };
        double mostExport = -series.Values.ToArray().Min();

        Forecast forecast = new Auto().Forecast(series, "48h");
        Assert.DoesNotContain(forecast.Notices, notice => notice.IsWarning);
        Assert.InRange(-forecast.Min(point => point.Value) / mostExport, 0.8, 1.25);
        Assert.InRange(-forecast.Min(point => point.Quantile(0.05)) / mostExport, 1, 1.6);
        Assert.InRange(forecast[day / 2].Value, -1, 0.5); // The dull noon, at which it reads -0.14.
    }

    [Fact]
    public void A_site_that_reopens_gets_bands_within_what_it_has_read()
    {
        double Shape(LocalDateTime time) =>
            time >= Origin.PlusDays(-25) && time < Origin.PlusDays(-3) ? 10 : Generated.Office(time);
        Forecast forecast = new Auto().Forecast(Generated.Series(60, Shape), "48h");
        Assert.InRange(forecast.PercentOff(Shape), 0, 6);
        Assert.InRange(forecast.Max(point => point.Quantile(0.95)), 120, 180);
        Assert.InRange(forecast.Min(point => point.Quantile(0.05)), 3, 50);
    }

    [Fact]
    public void The_bands_of_a_growing_load_reach_where_it_goes()
    {
        static double Shape(LocalDateTime time) => Math.Exp(0.02 * Period.DaysBetween(Origin.Date, time.Date));
        LoadSeries series = Generated.Series(60, Shape, noise: 0.002);
        Forecast forecast = new Auto().Forecast(series, "7d");
        Assert.True(forecast[^1].Quantile(0.99) > Shape(forecast[^1].Time.LocalDateTime));
    }

    [Fact]
    public void A_heat_wave_is_forecast_well_above_the_highest_reading()
    {
        static double Degrees(int hour) => hour < 60 * 24 ? 22 + 5 * Math.Sin(hour / 31.0) : 38;
        LoadSeries series = Generated.Series(60, _ => 1).Changed((hour, noise) => noise * 8 * (Degrees(hour) - 10)) with
        {
            Inputs = [new(KnownInput.Temperature, [.. Enumerable.Range(0, 62 * 24).Select(Degrees)])],
        };
        // The highest reading is about 140, and 38 degrees give 224.
        Assert.InRange(new Auto().Forecast(series, "24h").Average(point => point.Value), 190, 250);
    }

    [Fact]
    public void Bands_settle_to_a_new_regime()
    {
        double After(int days) => Width(new Auto().Forecast(Generated.Series(90, Lockdown(days)), "24h"));
        Assert.True(After(14) < After(3) / 2, $"{After(3):P0} and then {After(14):P0}");
        // The noise alone needs 5%.
        Assert.InRange(After(14), 0.04, 0.15);
    }

    [Theory]
    [InlineData(0.5, 2, 30, 60)]
    [InlineData(2, 2, 100, 15)]
    [InlineData(1.5, 7, 200, 60)]
    [InlineData(0.7, 2, 45, 1440)]
    public void After_a_long_gap_the_new_readings_are_trusted(double factor, int days, int gapDays, int minutes)
    {
        double Shape(LocalDateTime time) =>
            time >= Origin.PlusDays(-days) ? factor * Generated.Office(time)
            : time >= Origin.PlusDays(-days - gapDays) ? double.NaN
            : Generated.Office(time);
        Forecast forecast = new Auto().Forecast(Generated.Series(60 + gapDays + days, Shape, minutes), "48h");
        Assert.InRange(forecast.PercentOff(Shape), 0, 8);
        Assert.DoesNotContain(forecast.Notices, notice => notice.IsWarning);
    }

    [Fact]
    public void A_blend_that_is_surprised_leans_on_the_pretrained_network()
    {
        Forecast changed = BlendWith("profile").Forecast(Generated.Series(70, Lockdown(2)), "24h");
        Assert.Contains(changed.Notices, notice => notice.Code == "leaning_on_pretrained");
        Assert.InRange(changed.PercentOff(Lockdown(2)), 0, 15);
        Assert.Empty(BlendWith("profile").Forecast(Generated.Series(70), "24h").Notices);
    }

    [Fact]
    public void A_member_that_keeps_the_old_unit_does_not_spoil_a_blend()
    {
        LoadSeries series = Generated
            .Series(200, minutes: 1440)
            .Changed((index, load) => index < 180 ? 1e6 * load : load);
        Assert.InRange(BlendWith("mlp:steps=100").Forecast(series, "2d").PercentOff(), 0, 5);
    }

    [Fact]
    public void An_idle_time_of_day_is_forecast_as_exactly_zero()
    {
        static double Shape(LocalDateTime time) => time.Hour is >= 8 and < 18 ? 20 : 0;
        Forecast forecast = new Auto().Forecast(Generated.Series(40, Shape, noise: 0.3), "48h");
        Assert.All(forecast, point => Assert.Equal(Shape(point.Time.LocalDateTime) == 0, point.Value == 0));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("ridge")]
    public void Bands_are_wider_on_a_holiday(string model)
    {
        // Whit Monday, beside the Sunday before it, which has the same load.
        LoadSeries series = Generated.Series(120, Shape, end: "2025-06-08T00:00");
        Forecast forecast = Forecaster.Forecast(
            series,
            new ForecastJob("2d", model),
            new Site { Country = "DE" },
            TestContext.Current.CancellationToken
        );
        double[] widths = [.. forecast.Chunk(24).Select(Width)];
        Assert.True(widths[1] > 1.15 * widths[0], string.Join(", ", widths));

        static double Shape(LocalDateTime time) =>
            Generated.Office(
                Countries.Holidays("DE", 2025).Contains(time.Date) ? time.Next(IsoDayOfWeek.Sunday) : time
            );
    }
}
