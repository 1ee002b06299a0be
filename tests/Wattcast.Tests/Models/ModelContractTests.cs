using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

/// <summary>What every model in the catalogue must do.</summary>
public class ModelContractTests
{
    private static readonly LoadSeries Office = Generated.Series(30).WithPrices();

    public static TheoryData<string> Names => QuickModels.Names;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Names))]
    public void It_gives_ordered_quantiles_at_any_step_through_gaps_and_clock_changes(string name)
    {
        foreach (
            (int minutes, int days, string horizon, int count) in new[]
            {
                (10, 22, "1d", 138),
                (60, 30, "tomorrow", 24),
                (1440, 300, "60d", 60),
            }
        )
        {
            LoadSeries series = Generated
                .Series(days, minutes: minutes, zone: "Europe/Berlin", end: "2025-03-30T00:00")
                .Changed((index, load) => index % 97 is 50 or 51 ? double.NaN : load)
                .WithPrices();
            Forecast forecast = QuickModels.Create(name).Forecast(series, horizon);
            Assert.Equal(count, forecast.Count);
            Assert.Equal(
                Generated.Local(horizon == "tomorrow" ? "2025-03-31T00:00" : "2025-03-30T00:00"),
                forecast[0].Time.LocalDateTime
            );
            Assert.All(forecast.Numbers().Chunk(5), band =>
                Assert.True(band[0] >= 0 && band[0] < band[^1] && band.SequenceEqual(band.Order()))
            );
            Assert.All(forecast, point => Assert.Equal(point.Value, point.Quantile(0.5)));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Neither_the_threads_nor_the_unit_change_it(string name)
    {
        Model model = QuickModels.Create(name);
        double[] numbers = model.Forecast(Office).Numbers();
        Assert.Equal(numbers, model.Forecast(Office, threads: 3).Numbers());
        Assert.Equal(
            numbers,
            model.Forecast(Office.Changed((_, load) => load * 1024)).Numbers().Select(value => value / 1024),
            (a, b) => Math.Abs(a - b) < 1e-3
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_cannot_see_past_the_origin_or_into_the_delay(string name)
    {
        double[] Issued(double factor)
        {
            LoadSeries series = Office.Changed((index, load) => index >= 27 * 24 ? load * factor : load);
            var later = new History(series, 27 * 24, delay: 12);
            FittedModel fitted = QuickModels
                .Create(name)
                .Fit(later.Earlier(25 * 24), Horizon.Hours(6), new FitOptions(), Token);
            Forecast forecast = fitted.Update(later).Forecast(later, Horizon.Hours(6));
            Assert.Equal(series.TimeAt(27 * 24 + 12), forecast[0].Time);
            return forecast.Numbers();
        }

        Assert.Equal(Issued(1), Issued(1000));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Updating_often_or_once_gives_the_same_forecast(string name)
    {
        FittedModel fitted = QuickModels
                .Create(name)
                .Fit(new History(Office, 24 * 24), Horizon.Hours(24), new FitOptions(), Token),
            stepped = fitted;
        for (int known = 24 * 24 + 7; known < Office.Count; known += 17)
            stepped = stepped.Update(new History(Office, known));
        Assert.Equal(fitted.Forecast(Office).Numbers(), stepped.Forecast(Office).Numbers());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Saved_and_loaded_it_gives_the_same_forecast_from_newer_readings(string name)
    {
        LoadSeries series = Office with
        {
            Inputs =
            [
                .. Office.Inputs,
                new KnownInput(
                    KnownInput.Temperature,
                    [.. Enumerable.Range(0, 31 * 24).Select(hour => Math.Sin(hour / 9.0))]
                ),
            ],
        };
        FittedModel fitted = QuickModels
            .Create(name)
            .Fit(new History(series, 26 * 24), Horizon.Hours(24), new FitOptions(), Token);
        FittedModel loaded = EncodedModel.Read(EncodedModel.Of(fitted).ToBytes()).ToModel();
        Assert.Equal(fitted.Forecast(series).Numbers(), loaded.Forecast(series).Numbers());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_constant_load_is_forecast_as_such(string name)
    {
        foreach (double value in new[] { 0, 42.0 })
            Assert.All(QuickModels.Create(name).Forecast(Office.Changed((_, _) => value)).Numbers(), number =>
                Assert.Equal(value, number, 0.01)
            );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_learns_a_plain_daily_shape(string name)
    {
        static double Shape(LocalDateTime time) => 100 + 40 * Math.Sin(time.Hour * Math.Tau / 24);
        LoadSeries series = Generated.Series(40, Shape);
        double off = QuickModels
            .Create(name, steps: 300)
            .Forecast(name == "response" ? series.WithPrices() : series)
            .PercentOff(Shape);
        // The mean is 25% off. Only the last reading, which has no shape, may do as badly.
        Assert.InRange(off, 0, name == "naive" ? 30 : 8);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Less_than_a_day_is_refused(string name) =>
        Assert.Contains(
            "at least a day",
            Assert.Throws<WattcastException>(() => QuickModels.Create(name).Forecast(Generated.Series(0.9))).Message
        );
}
