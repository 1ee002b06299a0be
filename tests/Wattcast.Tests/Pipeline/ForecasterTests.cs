using System.Text.Json.Nodes;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Pipeline;

public class ForecasterTests
{
    private static readonly ForecastJob Ridge = new("24h", "ridge");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_backtest_issues_what_a_kept_model_does_when_the_weather_ends_during_it()
    {
        double[] temperature = [.. Enumerable.Range(0, 55 * 24).Select(hour => hour / 24 * 7 % 13 + 0.0)];
        LoadSeries load = Generated
            .Series(60)
            .Changed((hour, value) => value + 3 * (hour / 24 * 7 % 13))
            .With(new("temperature", temperature), []);
        List<Forecast> issued = [];
        BacktestOptions test = Ridge.Replay with { TestFrom = load.TimeAt(50 * 24).Date };
        Forecaster.Replay(load, Ridge.Model, test, one => issued.Add(one.Forecast), Token);

        LoadSeries Until(int day) => load.WithValues(load.Values[..(24 * day)].ToArray());
        FittedModel kept = Forecaster.Fit(Until(50), Ridge, cancellationToken: Token);
        // A test takes undated weather as it is given. Past the last reading it can only be a forecast, and may err.
        Forecast live = kept.Forecast(Until(52));
        Assert.Equal(live.Select(point => point.Value), issued[2].Select(point => point.Value), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.True(live.Width() > issued[2].Width());
        Forecast replayed = kept.Update(new History(load, 52 * 24)).Forecast(new History(load, 52 * 24), Ridge.Horizon);
        Assert.Equal(replayed.Numbers(), issued[2].Numbers(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(kept.Forecast(Until(58)).Numbers(), issued[8].Numbers(), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void A_better_model_takes_over_and_is_fitted_again_on_the_last_days()
    {
        LoadSeries load = Generated.Series(60);
        FittedModel poor = Forecaster.Fit(load, new("24h", "naive"), cancellationToken: Token);
        // This learner is fixed once it is trained, so taking in the last days is not the same as learning from them.
        var job = new ForecastJob("24h", "elm:units=40,base=fixed");
        Retraining result = Forecaster.Retrain(load, job, poor, _ => [], Token);
        Assert.Contains("took over", result.Note);
        Assert.Equal(
            Forecaster.Fit(load, job, null, Token).Forecast(load).Numbers(),
            result.Model.Forecast(load).Numbers()
        );
    }

    [Fact]
    public void A_worse_model_does_not_take_over()
    {
        LoadSeries load = Generated.Series(60);
        FittedModel good = Forecaster.Fit(load, Ridge, cancellationToken: Token);
        Retraining result = Forecaster.Retrain(load, new("24h", "naive"), good, _ => [], Token);
        Assert.Null(result.Model);
        Assert.Contains("was not used", result.Note);
    }

    [Theory]
    [InlineData("Europe/Berlin", "", true)]
    [InlineData("Europe/Berlin", "none", false)]
    [InlineData("", "", false)]
    [InlineData("", "de-by", true)]
    public void Holidays_follow_a_stated_zone_and_the_forecast_is_that_of_the_command_line(
        string zone,
        string country,
        bool hasHolidays
    )
    {
        using var tool = new Tool();
        tool.Write("load.csv", Generated.Series(80, zone: "Europe/Berlin", end: "2025-05-29T00:00"));
        LoadSeries load = LoadFile.Read(
            tool.PathOf("load.csv"),
            new() { Zone = zone == "" ? null : Generated.Zone(zone) },
            Token
        );
        var site = new Site { Country = country == "" ? null : country };
        Assert.Equal(hasHolidays, Forecaster.Fit(load, Ridge, site, Token).Inputs.Contains("holiday"));

        string flags = (zone == "" ? "" : $" --zone {zone}") + (country == "" ? "" : $" --country {country}");
        string json = tool.Run($"forecast load.csv --model ridge --horizon 24h --json{flags}").Output;
        Assert.Equal(
            JsonNode.Parse(json)["results"][0]["points"].AsArray().Select(point => (double)point["forecast"]),
            Forecaster.Forecast(load, Ridge, site, Token).Select(point => point.Value),
            (a, b) => Math.Abs(a - b) < 1e-3
        );
    }

    [Fact]
    public void The_day_ahead_job_gives_one_whole_day_with_its_energy_and_peak()
    {
        var job = new ForecastJob("tomorrow", "ridge") { IssueAt = new(9, 0), Delay = Duration.FromHours(2) };
        Forecast forecast = Forecaster.Forecast(Generated.Series(40), job, cancellationToken: Token);
        Assert.Equal(Generated.Local("2025-06-04T09:00"), forecast.Origin.LocalDateTime);
        DaySummary day = Assert.Single(forecast.ByDay());
        Assert.Equal((new LocalDate(2025, 6, 5), true), (day.Date, day.IsWhole));
        Assert.Equal(forecast.Sum(point => point.Mean), day.Energy, 6);
        Assert.InRange(day.PeakTime.Hour, 12, 14);
        Assert.InRange(day.Peak, 115, 128);
        Assert.True(day.PeakQuantile(0.1) < day.Peak && day.Peak < day.PeakQuantile(0.9));
    }

    [Fact]
    public void A_fleet_keeps_its_order_and_a_series_fails_alone()
    {
        LoadSeries[] fleet =
        [
            Generated.Series(20) with
            {
                Name = "a",
            },
            Generated.Series(0.5) with
            {
                Name = "short",
            },
            Generated.Series(20, time => 3 * Generated.Office(time)) with
            {
                Name = "c",
            },
        ];
        var results = Forecaster.ForecastFleet(fleet, new("24h", "global:steps=300"), cancellationToken: Token);
        Assert.Equal(["a", "short", "c"], results.Select(result => result.Series));
        Assert.Contains("at least a day", results[1].Failure);
        Assert.InRange(results[0].Forecast.PercentOff(), 0, 10);
        Assert.InRange(results[2].Forecast.PercentOff(time => 3 * Generated.Office(time)), 0, 10);
    }

    [Fact]
    public void A_meter_that_cannot_be_read_fails_alone_with_its_cause()
    {
        using var tool = new Tool();
        Directory.CreateDirectory(tool.PathOf("meters"));
        tool.Write("meters/good.csv", Generated.Series(10));
        File.WriteAllText(tool.PathOf("meters/wrong.csv"), "time,load\n");
        File.AppendAllText(
            tool.PathOf("meters/wrong.csv"),
            "2025-06-01T00:00Z,1\n2025-06-01T01:00Z,2\nsoon,3\n2025-06-01T03:00Z,3\n"
        );
        IReadOnlyList<LoadSeries> fleet = LoadFile.ReadAll(tool.PathOf("meters"), cancellationToken: Token);
        var results = Forecaster.ForecastFleet(fleet, new("24h", "profile"), cancellationToken: Token);
        Assert.Equal(24, results[0].Forecast.Count);
        Assert.Contains("soon", results[1].Failure);
    }

    [Theory]
    [InlineData("10-of-10")]
    [InlineData("high-4-of-5")]
    public void A_baseline_finds_what_was_shed(string method)
    {
        LoadSeries load = Generated.Series(30, noise: 0.002);
        load = load.Changed((hour, value) => hour - (load.Count - 24) is >= 14 and < 17 ? value - 20 : value);
        Baseline baseline = Assert.Single(
            Forecaster.Baselines(load, ["2025-06-03T14:00/2025-06-03T17:00"], method, null, Token)
        );
        Assert.Equal(3, baseline.Values.Count);
        Assert.InRange(baseline.Shed, 58, 62);
    }

    [Fact]
    public void A_wrong_value_is_refused_as_it_is_set()
    {
        Assert.Throws<OptionException>(() => new ForecastJob("soon"));
        Assert.Throws<OptionException>(() => new ForecastJob(model: "oracle"));
        Assert.Throws<OptionException>(() => new ForecastJob { Delay = Duration.FromHours(-1) });
        Assert.Throws<OptionException>(() => new Site { Country = "Atlantis" });
    }

    [Fact]
    public void A_saved_notice_keeps_its_code_and_values()
    {
        LoadSeries load = Generated.Series(3);
        var model = (SharedModel)
            Forecaster.Prepare(new(1, _ => Generated.Series(20)), new("24h", "global:steps=5"), null, Token).Model;
        FittedModel saved = EncodedModel
            .Read(EncodedModel.Of(model.Fit(load, Horizon.Hours(24), null, Token)).ToBytes())
            .ToModel();
        Notice notice = Assert.Single(saved.Notices, notice => notice.Code == "too_short_to_share");
        Assert.Equal("1h", notice.Values["step"]);
    }
}
