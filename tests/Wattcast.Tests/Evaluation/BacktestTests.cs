using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Evaluation;

public class BacktestTests
{
    private static readonly LoadSeries Spring = Generated.Series(40, zone: "Europe/Berlin", end: "2025-04-05T00:00");
    private static readonly BacktestOptions OverTheChange = new()
    {
        TestFrom = new(2025, 3, 29),
        TestTo = new(2025, 3, 31),
        Horizon = Horizon.Hours(24),
    };

    [Fact]
    public void Origins_keep_their_local_time_when_clocks_change()
    {
        var (_, issued) = Run(new Spy(), Spring, OverTheChange with { IssueAt = new(9, 0) });
        Assert.Equal(
            ["2025-03-29T09:00:00+01:00", "2025-03-30T09:00:00+02:00", "2025-03-31T09:00:00+02:00"],
            issued.Select(each => TimeText.Iso(each.Forecast.Origin))
        );
    }

    [Fact]
    public void A_day_with_no_midnight_has_its_forecast_as_it_starts()
    {
        LoadSeries load = Generated.Series(10, zone: "America/Santiago", end: "2025-09-10T00:00");
        var (_, issued) = Run(new Spy(), load, new() { TestFrom = new(2025, 9, 7), TestTo = new(2025, 9, 7) });
        Assert.Equal("2025-09-07T01:00:00-03:00", TimeText.Iso(Assert.Single(issued).Forecast.Origin));
    }

    [Theory]
    [InlineData(60, 71)]
    [InlineData(15, 71)]
    [InlineData(2880, 2)]
    public void Every_gives_each_origin_once(int minutes, int expected) =>
        Assert.Equal(
            expected,
            Run(new Spy(), Spring, OverTheChange with { Every = Duration.FromMinutes(minutes) }).Result.Origins
        );

    [Fact]
    public void A_model_sees_only_what_had_arrived()
    {
        var spy = new Spy();
        var (_, issued) = Run(spy, Spring, OverTheChange with { Fit = new() { Delay = Duration.FromHours(5) } });
        Assert.Equal([issued[0].Forecast.OriginIndex - 5], spy.Fits);
        Assert.All(issued, each =>
            Assert.Equal(
                (each.Forecast.OriginIndex - 5.0, each.Forecast.Origin),
                (each.Forecast[0].Value, each.Forecast[0].Time)
            )
        );
    }

    [Fact]
    public void Refits_are_counted_in_local_days()
    {
        var spy = new Spy();
        Run(spy, Spring, new() { TestFrom = new(2025, 3, 27), Refit = Duration.FromDays(3) });
        Assert.Equal([27, 30, 2], spy.Fits.Select(count => Spring.TimeAt(count).Day));
    }

    [Fact]
    public void The_first_forecast_is_the_one_that_production_makes()
    {
        Model model = ModelCatalogue.Create("profile");
        Forecast tested = Run(model, Spring, OverTheChange).Issued[0].Forecast;
        LoadSeries known = Spring.Changed((index, value) => index < tested.First ? value : double.NaN);
        Forecast made = model
            .Fit(known, OverTheChange.Horizon, cancellationToken: TestContext.Current.CancellationToken)
            .Forecast(known);
        Assert.Equal(
            made.Select(point => (point.Time, point.Value, point.Quantile(0.9))),
            tested.Select(point => (point.Time, point.Value, point.Quantile(0.9)))
        );
    }

    [Fact]
    public void With_no_dates_it_takes_the_last_quarter_and_scores_only_readings()
    {
        var (result, issued) = Run(
            ModelCatalogue.Create("last-week"),
            Spring.Changed((index, value) => index == Spring.Count - 2 ? double.NaN : value),
            new()
        );
        Assert.Equal(
            (new LocalDate(2025, 3, 26), new LocalDate(2025, 4, 4), 10),
            (result.From, result.To, result.Origins)
        );
        Assert.Equal(24, issued[^1].Actuals.Length);
        Assert.Equal(9 * 48 + 24 - 2, result.Scores.Points);
        Assert.Contains(result.Notices, notice => notice.Message.Contains("2025-03-26 to 2025-04-04"));
    }

    [Fact]
    public void Last_week_has_no_skill_over_itself() =>
        Assert.Equal(0, Run(ModelCatalogue.Create("last-week", quantiles: false), Spring, new()).Result.Scores.Skill);

    [Fact]
    public void Notices_do_not_grow_with_the_origins() =>
        Assert.InRange(Run(new Spy(), Spring, new() { Every = Duration.FromHours(1) }).Result.Notices.Count, 2, 5);

    [Theory]
    [InlineData("ridge", true)]
    [InlineData("yesterday", false)]
    public void It_says_when_a_model_was_given_the_true_weather(string model, bool says)
    {
        LoadSeries load = Spring with
        {
            Inputs =
            [
                new KnownInput(
                    KnownInput.Temperature,
                    [.. Enumerable.Range(0, Spring.Count).Select(index => Math.Sin(index / 9.0))]
                ),
            ],
        };
        Assert.Equal(
            says,
            Run(ModelCatalogue.Create(model, quantiles: false), load, OverTheChange)
                .Result.Notices.Any(notice => notice.Message.Contains("observed"))
        );
    }

    [Theory]
    [InlineData(2024, "later --test-from")]
    [InlineData(2026, "nothing to score")]
    public void Dates_outside_the_readings_are_refused(int year, string cure) =>
        Assert.Contains(
            cure,
            Assert.Throws<WattcastException>(() => Run(new Spy(), Spring, new() { TestFrom = new(year, 3, 1) })).Message
        );

    [Fact]
    public void Progress_rises_to_one()
    {
        var shares = new List<double>();
        Run(new Spy(), Spring, OverTheChange with { Fit = new() { Progress = new ProgressRelay(shares.Add) } });
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1], 1e-9);
    }

    [Fact]
    public void It_stops_at_the_next_origin_when_cancelled()
    {
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            Backtest.Run(
                new Spy(),
                Spring,
                OverTheChange,
                _ =>
                {
                    Assert.False(stop.IsCancellationRequested);
                    stop.Cancel();
                },
                stop.Token
            )
        );
    }

    private static (BacktestResult Result, List<IssuedForecast> Issued) Run(
        Model model,
        LoadSeries load,
        BacktestOptions options
    )
    {
        var issued = new List<IssuedForecast>();
        return (Backtest.Run(model, load, options, issued.Add, TestContext.Current.CancellationToken), issued);
    }

    /// <summary>Forecasts the number of intervals that it can see, with a new notice each time.</summary>
    private sealed class Spy : Model
    {
        public List<int> Fits { get; } = [];

        public override string Name => "spy";

        protected internal override Predictor Train(History history, TrainingTask task)
        {
            Fits.Add(history.Count);
            return new Counter(task.Steps);
        }

        private sealed class Counter(int steps) : Predictor
        {
            public override Prediction Predict(History history) =>
                new([.. Enumerable.Repeat<double>(history.Count, steps)])
                {
                    Notices = [new(NoticeKind.Input, $"Saw {history.Count}.")],
                };
        }
    }
}
