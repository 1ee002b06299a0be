using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Ensembles;
using Wattcast.Ensembles.Weather;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Models.Structural;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Tests.Support;
using static Wattcast.Tests.Support.GeneratedClimate;

namespace Wattcast.Tests.Ensembles;

public class WeatherScenarioTests
{
    private const string Air = KnownInput.Temperature;
    private const int Day = 8;

    private static readonly Model Quick = new Operational("structural", new StructuralModel(), quantiles: true);
    private static readonly LoadSeries Office = Generated.Series(900, minutes: 180, end: "2025-04-02T00:00");
    private static readonly double[] Truth = Temperature(Office);
    private static readonly LoadSeries Load = Office.Heated(Truth);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Weather_for_part_of_the_horizon_is_used_and_a_front_lingers_beyond_it()
    {
        double[] cold = [.. Truth.Select((value, index) => index < Load.Count ? value : value - 10)];
        Forecast part = Quick.Forecast(Load.Given(Air, cold, 12), "48h");
        Forecast whole = Quick.Forecast(Load.Given(Air, cold, 16), "48h");
        Forecast none = Quick.Forecast(Load.Given(Air, cold, 0), "48h");

        Assert.Equal(whole.Take(12).Select(point => point.Value), part.Take(12).Select(point => point.Value), Near(2));
        Assert.InRange(part.PercentOff(cold), 0, 4);
        Assert.InRange(none.PercentOff(cold), 15, 100);
        Assert.InRange(part.Skip(12).Width() / whole.Skip(12).Width(), 1.2, 3);
        Assert.Equal("36h", Assert.Single(part.Notices, notice => notice.Code == "weather_drawn").Values["given"]);
        Assert.DoesNotContain(whole.Notices, notice => notice.Code == "weather_drawn");
    }

    [Fact]
    public void With_no_weather_forecast_the_bands_hold_at_every_lead()
    {
        LoadSeries load = Load.With(Issued(days: 0, from: 0, (_, _) => 0), []);
        var test = new BacktestOptions
        {
            Horizon = Horizon.Days(5),
            Every = Duration.FromDays(4),
            TestFrom = new LocalDate(2024, 4, 1),
        };
        List<(int Day, bool IsInside)> points = [];
        void Score(IssuedForecast issued)
        {
            foreach (
                (int lead, ForecastPoint point) in issued.Forecast.Index().Take(load.Count - issued.Forecast.First)
            )
            {
                double actual = load.Values[issued.Forecast.First + lead];
                points.Add((lead / Day, actual >= point.Quantile(0.1) && actual <= point.Quantile(0.9)));
            }
        }

        Backtest.Run(Quick, load, test, Score, Token);
        Assert.All(points.GroupBy(point => point.Day), day =>
            Assert.InRange(day.Average(point => point.IsInside ? 100 : 0), 72, 90)
        );
    }

    [Fact]
    public void Where_only_cold_adds_load_a_summer_band_leans_upwards()
    {
        LoadSeries office = Generated.Series(800, minutes: 180, end: "2025-07-10T00:00", noise: 0.005);
        double[] air = Temperature(office);
        Forecast forecast = Quick.Forecast(office.Heated(air).Given(Air, air, 0), "10d");
        ForecastPoint[] later = [.. forecast.Skip(5 * Day)];
        double above = later.Average(point => point.Quantile(0.95) - point.Value);
        Assert.InRange(above / later.Average(point => point.Value - point.Quantile(0.05)), 2, 50);
    }

    [Fact]
    public void Observations_and_a_few_weeks_of_biased_forecasts_are_taken_together()
    {
        LoadSeries load = Load.With(Issued(days: 1, from: 860, (_, _) => 3), []);
        Forecast forecast = Quick.Forecast(load);
        // The bias would cost 12, or a tenth of the load.
        Assert.InRange(forecast.PercentOff(Truth), 0, 3);
        Assert.Empty(forecast.Notices);
    }

    [Fact]
    public void The_first_weather_forecast_is_allowed_typical_errors()
    {
        var history = new History(Load.Given(Air, Truth, Day), Load.Count - Day);
        Forecast tested = Quick.Fit(history, Horizon.Hours(24), new(), Token).Forecast(history, Horizon.Hours(24));
        LoadSeries then = Load.WithValues(Load.Values[..^Day].ToArray());
        Forecast live = Quick.Forecast(then.Given(Air, Truth, Day));
        Assert.Equal(tested.Select(point => point.Value), live.Select(point => point.Value), Near(0.5));
        // A degree or so of error, at 4 for each degree, beside noise of about 2.
        Assert.InRange(live.Width() / tested.Width(), 1.3, 2.6);
    }

    [Fact]
    public void The_bias_and_the_size_of_forecast_errors_are_found_for_each_lead()
    {
        var random = new Random(4);
        double Error(int day, int lead) => lead < Day ? 1 + Gaussian(random, 0.5) : -2 + Gaussian(random, 2);
        History history = Load.With(Issued(days: 2, from: 700, Error), []).Whole();
        var errors = new ForecastErrors(history, WeatherMix.Even(history), new InputScale(Air, 0, 1), 2 * Day);
        double Mean(int day, Func<int, double> of) => Enumerable.Range(day * Day, Day).Average(of);
        // Each is pulled a fifth of the way towards the mean of all leads.
        Assert.Equal(-0.75, Mean(0, errors.Bias), 0.15);
        Assert.Equal(1.75, Mean(1, errors.Bias), 0.3);
        Assert.Equal(0.55, Mean(0, lead => errors.Size(lead, typical: 0.5)), 0.1);
        Assert.Equal(2, Mean(1, lead => errors.Size(lead, typical: 2)), 0.25);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void The_scenarios_effect_is_scaled_to_what_the_readings_show(double factor)
    {
        var random = new Random(6);
        LoadSeries load = Generated.Series(120, _ => 100 + Gaussian(random, double.Hypot(1, 3 * factor)), noise: 0);
        double[][] parts = [.. Enumerable.Repeat<double[]>([100, 1.28, 3 * 1.28, 1.28, 3 * 1.28], 24)];
        var record = DoubtRecord.StartingAt(load.Grid[0]);
        Assert.Equal(1, record.Factor);
        for (int day = 1; day <= 120; day++)
            record = record.Next(new History(load, 24 * day), parts);
        Assert.Equal(double.Lerp(1, factor, 0.9), record.Factor, 0.1);
    }

    [Fact]
    public void A_model_learns_the_same_from_issued_weather_daily_as_at_once_and_after_saving()
    {
        double[] wrong = Spells(Load.Grid, Truth.Length, seed: 8, hours: 10);
        LoadSeries load = Load.With(Issued(days: 2, from: 850, (day, lead) => wrong[day * Day + 3 * lead]), []);
        FittedModel once = Quick.Fit(new History(load, load.Count - 12 * Day), Horizon.Hours(48), new(), Token);
        FittedModel daily = once;
        for (int back = 11; back > 0; back--)
            daily = EncodedModel
                .Read(EncodedModel.Of(daily.Update(new History(load, load.Count - back * Day))).ToBytes())
                .ToModel();
        Assert.Equal(once.Forecast(load).Numbers(), daily.Forecast(load).Numbers());
    }

    [Fact]
    public void Auto_uses_weather_that_only_the_last_months_have()
    {
        LoadSeries office = Generated.Series(170, minutes: 180, end: "2025-02-05T00:00");
        double[] air = [.. Temperature(office).Select((value, index) => index < office.Count ? value : value - 7)];
        double[] recent = [.. air.Select((value, index) => index < office.Count - 60 * Day ? double.NaN : value)];
        LoadSeries load = office.Heated(air).Given(Air, recent, Day);
        double Off(LoadSeries given) => new Auto().Forecast(given).PercentOff(air);
        Assert.InRange(Off(load), 0, Off(office.Heated(air)) / 2);
        Assert.InRange(Off(load), 0, 1.3 * Off(office.Heated(air).Given(Air, air, Day)));
        Assert.Contains(Quick.Forecast(load).Notices, notice => notice.Code == "input_sparse");
    }

    [Fact]
    public void Weather_that_stopped_long_ago_leaves_the_forecast_to_a_model_without_it() =>
        Assert.Contains(Quick.Forecast(Load.Given(Air, Truth, -10 * Day)).Notices, notice =>
            notice.Code == "inputs_end"
        );

    private static double Gaussian(Random random, double deviation) =>
        MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation);

    private static Func<double, double, bool> Near(double tolerance) =>
        (one, other) => Math.Abs(one - other) <= tolerance;

    /// <summary>Observations, and from some day on a forecast of so many days at each midnight.</summary>
    private static KnownInput Issued(int days, int from, Func<int, int, double> error)
    {
        Vintage Forecast(int day) =>
            new(
                day * Day,
                day * Day,
                [.. Enumerable.Range(0, days * Day).Select(lead => Truth[day * Day + lead] + error(day, lead))]
            );
        var forecasts = new Vintages([.. Enumerable.Sequence(from, Load.Count / Day, 1).Select(Forecast)]);
        return KnownInput.Issued(Air, forecasts) with { Own = Truth[..Load.Count] };
    }
}
