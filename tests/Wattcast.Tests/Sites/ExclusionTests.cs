using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

public class ExclusionTests
{
    // The first day, three days in the middle, and the last 30 hours.
    private static readonly string[] Periods =
    [
        "2025-04-01/2025-04-25",
        "2025-05-12T00:00/2025-05-15T00:00 # outage",
        "",
        "2025-05-13T00:00/2025-05-14T00:00",
        "2025-06-02T18:30Z/2025-06-05T00:00",
    ];

    private static readonly Site Site = new() { Excluded = PeriodList.Parse(Periods, "line", DateTimeZone.Utc) };
    private static readonly ForecastJob Job = new("24h", "ridge") { Threads = 1 };
    private static readonly LoadSeries Healthy = Generated.Series(40);

    private static readonly LoadSeries Spoilt = Healthy.Changed(
        (hour, load) =>
            hour switch
            {
                < 24 or >= 40 * 24 - 30 => 1e6,
                >= 17 * 24 and < 19 * 24 => 0,
                >= 19 * 24 and < 20 * 24 => double.NaN,
                _ => load,
            }
    );

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void What_is_excluded_changes_no_forecast_and_no_origin_and_draws_one_note()
    {
        Forecast forecast = Forecaster.Forecast(Spoilt, Job, Site, Stop);
        Assert.Equal(Values(Forecaster.Forecast(Healthy, Job, Site, Stop)), Values(forecast));
        Assert.Equal(Healthy.TimeAt(Healthy.Count), forecast[0].Time);
        Assert.InRange(forecast.PercentOff(), 0, 5);
        Assert.Equal("3", Assert.Single(forecast.Notices, notice => notice.Code == "periods_excluded").Values["count"]);
        Assert.DoesNotContain(forecast.Notices, notice =>
            notice.Kind is NoticeKind.Gap or NoticeKind.Spike or NoticeKind.Stuck
        );
    }

    [Fact]
    public void A_gap_outside_them_is_still_told()
    {
        LoadSeries load = Spoilt.Changed((hour, value) => hour == 20 * 24 ? double.NaN : value);
        Forecast forecast = Forecaster.Forecast(load, new("24h", "profile"), Site, Stop);
        Assert.Equal(
            "1",
            Assert.Single(forecast.Notices, notice => notice.Code == "readings_missing").Values["readings"]
        );
    }

    [Fact]
    public void A_backtest_does_not_score_them()
    {
        BacktestResult result = Forecaster.Backtest(Spoilt, new("24h", "profile"), Site, new(2025, 5, 10), null, Stop);
        Assert.Equal(25 * 24 - 72 - 30, result.Scores.Points);
        Assert.InRange(result.Scores.Wape, 0, 4);
    }

    [Fact]
    public void A_saved_model_remembers_them()
    {
        FittedModel model = EncodedModel
            .Read(EncodedModel.Of(Forecaster.Fit(Spoilt, Job, Site, Stop)).ToBytes())
            .ToModel();
        Assert.Equal(Values(Forecaster.Forecast(Healthy, Job, Site, Stop)), Values(model.Forecast(Spoilt)));
    }

    [Fact]
    public void A_baseline_skips_them_and_still_measures_an_event_among_them()
    {
        static bool IsShed(LocalDateTime time) => time is { Month: 6, Day: 2 or 3, Hour: >= 14 };
        LoadSeries load = Generated.Series(40, time => Generated.Office(time) - (IsShed(time) ? 30 : 0), noise: 0.001);
        string[] events = ["2025-06-02T14:00/2025-06-03T00:00", "2025-06-03T14:00/2025-06-04T00:00"];
        var site = new Site { Excluded = PeriodList.Parse(events, "line", load.Zone) };
        Assert.InRange(Forecaster.Baselines(load, events[1..], site: site, cancellationToken: Stop)[0].Shed, 297, 303);
    }

    [Theory]
    [InlineData("forecast load.csv --model profile --report page.html")]
    [InlineData("backtest load.csv --model profile --report page.html")]
    [InlineData("train load.csv --model profile --out m.wattcast")]
    [InlineData("tune load.csv --model profile --try days=7,14")]
    public void Each_command_takes_the_file(string command)
    {
        using var tool = new Tool();
        tool.Write("load.csv", Spoilt);
        File.WriteAllLines(tool.PathOf("events.txt"), Periods);
        Outcome outcome = tool.Run($"{command} --exclude events.txt");
        Assert.True(outcome.Code == 0, outcome.Errors);
        Assert.Single(outcome.Errors.Split('\n'), line => line.Contains("3 excluded periods"));
        Assert.DoesNotContain("missing", outcome.Errors);
        Assert.DoesNotContain("warning", outcome.Errors);
    }

    [Theory]
    [InlineData("2025-06-02T14:00", "line 2: \"2025-06-02T14:00\" is not a period")]
    [InlineData("2025-06-02T14:00/2025-06-02T13:00", "line 2: the period does not end after it starts")]
    [InlineData("2025-01-01/2025-12-31", "no readings outside the excluded periods")]
    public void A_wrong_period_is_refused(string line, string cause)
    {
        using var tool = new Tool();
        tool.Write("load.csv", Healthy);
        File.WriteAllLines(tool.PathOf("events.txt"), ["# events", line]);
        Assert.Contains(cause, tool.Run("forecast load.csv --model profile --exclude events.txt").Errors);
    }

    private static double[] Values(Forecast forecast) => [.. forecast.Select(point => point.Value)];
}
