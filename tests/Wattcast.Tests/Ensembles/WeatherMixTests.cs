using Wattcast.Catalogue;
using Wattcast.Ensembles;
using Wattcast.Ensembles.Weather;
using Wattcast.Models;
using Wattcast.Models.Structural;
using Wattcast.Series;
using Wattcast.Tests.Support;
using static Wattcast.Tests.Support.GeneratedClimate;

namespace Wattcast.Tests.Ensembles;

public class WeatherMixTests
{
    private const int Day = 8;

    private static readonly Model Quick = new Operational("structural", new StructuralModel(), quantiles: true);
    private static readonly LoadSeries Office = Generated.Series(760, minutes: 180, end: "2025-04-02T00:00");
    private static readonly double[][] Stations = [.. Enumerable.Range(1, 3).Select(seed => Temperature(Office, seed))];
    private static readonly double[] Regional =
    [
        .. Stations[1].Zip(Stations[2], (one, other) => 0.7 * one + 0.3 * other),
    ];

    // The third station is in Fahrenheit.
    private static LoadSeries Region =>
        Office
            .Heated(Regional)
            .Given("temperature", Stations[0], Day)
            .Given("temperature_2", Stations[1], Day)
            .Given("temperature_3", [.. Stations[2].Select(celsius => 1.8 * celsius + 32)], Day);

    [Fact]
    public void Stations_get_the_weights_that_the_load_follows() =>
        Assert.Equal(
            [0, 0.7, 0.3],
            StationWeights.Learn(Region.Whole()).Stations.Select(station => station.Weight),
            (right, found) => Math.Abs(right - found) < 0.06
        );

    [Fact]
    public void A_forecast_follows_the_stations_that_matter_and_bears_the_loss_of_one()
    {
        FittedModel fitted = Quick.Fit(Region, Horizon.Hours(24), new(), TestContext.Current.CancellationToken);
        fitted = EncodedModel.Read(EncodedModel.Of(fitted).ToBytes()).ToModel();
        Forecast forecast = fitted.Forecast(Region);
        Assert.InRange(forecast.PercentOff(Regional), 0, 1.5);
        Assert.Contains("temperature_2 6", Assert.Single(forecast.Notices).Message);

        Forecast without = fitted.Forecast(Region with { Inputs = [.. Region.Inputs.Skip(1)] });
        Assert.InRange(without.PercentOff(Regional), 0, 1.5);
        Assert.Equal(forecast.Notices, without.Notices);
    }

    [Fact]
    public void A_variable_is_kept_only_if_the_load_follows_it()
    {
        double[] Varying(int seed) =>
            [.. Spells(Office.Grid, Regional.Length, seed, 12).Select(spell => 8 + 2 * spell)];
        double[] wind = Varying(11);
        LoadSeries load = Office
            .Changed((index, own) => own + Heating(Regional[index]) * (1 + 0.02 * wind[index]))
            .Given("temperature", Regional, Day)
            .Given("wind_speed", wind, Day)
            .Given("humidity", Varying(12), Day);
        Assert.Equal(["humidity"], UnhelpfulWeather.Find(load.Whole()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Solar_is_found_only_where_there_is_some_and_its_growth_is_followed(double first)
    {
        double[] clouds = Spells(Office.Grid, Regional.Length, seed: 5, hours: 12);
        double Sun(int index) =>
            Math.Max(0, -Math.Cos(Math.Tau * (index % Day) / Day))
            * 1000
            * Math.Clamp(0.6 + 0.3 * clouds[index], 0.1, 1);
        double Capacity(int index) => index < Office.Count - 365 * Day ? first : 2 * first;
        LoadSeries load = Office
            .Changed((index, own) => own - Capacity(index) * Sun(index) / 1000)
            .Given("irradiance", [.. Enumerable.Range(0, Regional.Length).Select(Sun)], Day);

        Forecast forecast = Quick.Forecast(load);
        Notice found = forecast.Notices.SingleOrDefault(notice => notice.Code == "solar_found");
        double Told(string name) =>
            found is null ? 0 : double.Parse(found.Values[name], System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(2 * first, Told("capacity"), 0.03 * first);
        Assert.Equal(first, Told("year_earlier"), 0.03 * first);
        double right = Generated.Office(forecast[4].Time.LocalDateTime) - 2 * first * Sun(load.Count + 4) / 1000;
        Assert.Equal(right, forecast[4].Value, 3.0);
    }
}
