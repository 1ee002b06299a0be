using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

/// <summary>Meters, sites and weather that change.</summary>
public class ChangeTests
{
    private static double Home(LocalDateTime time) => 0.3 + 0.9 * Math.Exp(-Math.Pow((time.Hour - 19) / 2.5, 2));

    private static IReadOnlyList<Notice> NoticesOf(LoadSeries series) => CleanHistory.Whole(series.Whole()).Notices;

    [Theory]
    [InlineData(0.001, 60, 30, 0.03)]
    [InlineData(1000, 15, 0.3, 0.03)]
    [InlineData(1000, 60, 12.4, 0.4)]
    [InlineData(4, 15, 5.5, 0.03)]
    [InlineData(-1, 30, 2, 0.03)]
    [InlineData(0.001, 1440, 4, 0.03)]
    public void A_jump_of_the_meter_is_found_to_the_reading_and_the_past_converted(
        double factor,
        int minutes,
        double daysAgo,
        double noise
    )
    {
        LoadSeries healthy = Generated
            .Series(70, minutes: minutes, noise: noise)
            .Changed((_, load) => Math.Max(5, load));
        int jump = healthy.Count - (int)(daysAgo * 1440 / minutes);
        LoadSeries series = healthy.Changed((index, load) => index < jump ? load : load * factor);

        Notice notice = Assert.Single(NoticesOf(series));
        Assert.Equal(("meter_changed", true), (notice.Code, notice.IsWarning));
        Assert.Contains(TimeText.Short(series.Grid.Zoned(jump)), notice.Message);
        Assert.Equal(1, CleanHistory.Whole(series.Whole()).Trusted(10) / (healthy.Values[10] * factor), 0.02);
    }

    [Fact]
    public void A_meter_that_stops_but_for_a_few_blips_has_not_changed_its_scale()
    {
        LoadSeries series = Generated
            .Series(60, _ => 5)
            .Changed(
                (index, load) =>
                    index < 55 * 24 ? load
                    : index % 24 == 13 ? 0.015
                    : 0
            );
        Assert.DoesNotContain(NoticesOf(series), notice => notice.Code == "meter_changed");
        Assert.Equal(series.Values[10], CleanHistory.Whole(series.Whole()).Trusted(10));
    }

    [Fact]
    public void A_blend_forgets_its_errors_in_the_old_unit()
    {
        LoadSeries series = Generated.Series(80).Changed((index, load) => index < 74 * 24 ? 1000 * load : load);
        var blend = new Blend([
            new(ModelCatalogue.Bare(ModelSpec.Parse("ridge")), 1),
            new(ModelCatalogue.Bare(ModelSpec.Parse("profile")), 1),
        ]);
        Assert.InRange(ModelCatalogue.WithQuantiles(blend).Forecast(series).PercentOff(), 0, 3);
    }

    [Theory]
    [InlineData(-0.02)]
    [InlineData(-3)]
    [InlineData(0)]
    public void A_meter_that_jitters_near_zero_is_dead(double lowest)
    {
        var random = new Random(1);
        LoadSeries series = Generated
            .Series(60)
            .Changed((index, load) => index < 58 * 24 ? load : double.Lerp(lowest, 0.02, random.NextDouble()));
        Assert.Equal("meter_dead", Assert.Single(NoticesOf(series)).Code);
        Assert.InRange(new Auto().Forecast(series).PercentOff(), 0, 4);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(4, false)]
    public void What_recurs_is_no_spike(int nights, bool isSpike)
    {
        LoadSeries series = Generated
            .Series(60, Home, noise: 0.1)
            .Changed((index, load) => load + (index >= (60 - nights) * 24 && index % 24 is >= 1 and < 5 ? 11 : 0));
        Assert.Equal(isSpike, NoticesOf(series).Any(notice => notice.Kind == NoticeKind.Spike));
    }

    [Fact]
    public void A_real_change_is_a_note_with_its_date_and_no_warning()
    {
        Notice notice = Assert.Single(
            NoticesOf(Generated.Series(60).Changed((index, load) => index < 55 * 24 ? load : 30 + load / 20))
        );
        Assert.Equal(("load_changed", "2025-05-30", false), (notice.Code, notice.Values["start"], notice.IsWarning));
    }

    [Fact]
    public void Closed_days_that_read_zero_are_no_dead_meter_and_say_nothing_of_open_days()
    {
        LocalDate[] closed =
        [
            .. new[] { 5, 6, 7, 8, 29, 30 }.Select(day => new LocalDate(2025, 5, day)),
            new(2025, 6, 2),
            new(2025, 6, 3),
            new(2025, 6, 4),
        ];
        double Shape(LocalDateTime time) => closed.Contains(time.Date) ? 0 : Generated.Office(time);
        Forecast forecast = new Auto().Forecast(Generated.Series(90, Shape).WithClosedDays(closed), "48h");
        Assert.DoesNotContain(forecast.Notices, notice => notice.IsWarning);
        Assert.InRange(forecast.PercentOff(Shape), 0, 10);
    }

    [Theory]
    [InlineData(-999, "input_impossible")]
    [InlineData(85, "input_impossible")]
    [InlineData(double.NaN, "input_unit_changed")]
    public void Weather_that_cannot_be_is_repaired_with_a_warning(double wrong, string code)
    {
        double[] right =
        [
            .. Enumerable
                .Range(0, 32 * 24)
                .Select(hour => 6 + 3 * Math.Sin(hour * Math.Tau / 24) + 4 * Math.Sin(hour / 50.0)),
        ];
        double Given(double celsius, int hour) =>
            double.IsNaN(wrong) ? (hour >= 30 * 24 ? 1.8 * celsius + 32 : celsius)
            : hour == 700 ? wrong
            : celsius;
        LoadSeries series = Generated.Series(30) with
        {
            Inputs = [new(KnownInput.Temperature, [.. right.Select(Given)])],
        };

        Notice notice = Assert.Single(NoticesOf(series));
        Assert.Equal((code, true), (notice.Code, notice.IsWarning));
        right[700] = double.IsNaN(wrong) ? right[700] : double.NaN;
        Assert.Equal(right, series.Whole().Input(KnownInput.Temperature).Values, (a, b) =>
            a.Equals(b) || Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void Beyond_the_temperatures_seen_the_bands_widen_with_a_note()
    {
        Forecast At(double tomorrow)
        {
            double[] temperature =
            [
                .. Enumerable
                    .Range(0, 61 * 24)
                    .Select(hour => hour < 60 * 24 ? 10 + 5 * Math.Sin(hour / 40.0) : tomorrow),
            ];
            // From inside the series, so that the bands hold no doubt about the weather itself.
            LoadSeries load = Generated.Series(61) with { Inputs = [new(KnownInput.Temperature, temperature)] };
            var history = new History(load, 60 * 24);
            return ModelCatalogue
                .Create("ridge")
                .Fit(history, Horizon.Hours(24), new(), TestContext.Current.CancellationToken)
                .Forecast(history, Horizon.Hours(24));
        }

        Assert.Empty(At(6).Notices);
        Assert.Equal("input_beyond_range", Assert.Single(At(0).Notices).Code);
        Assert.Equal(1 + 3 * (0.5 - 0.1), At(0).Width() / At(6).Width(), 0.01);
    }

    [Fact]
    public void A_model_that_does_far_worse_than_yesterday_leans_on_it_and_says_so()
    {
        LoadSeries series = Generated.Series(30, _ => 100).Changed((index, load) => index < 26 * 24 ? load : load / 2);
        Forecast forecast = ModelCatalogue.WithQuantiles(new Stubborn()).Forecast(series);
        Assert.Contains(forecast.Notices, notice => notice.Code == "leaning_on_simple");
        Assert.InRange(forecast.Average(point => point.Value), 50, 80);
        Assert.Empty(ModelCatalogue.WithQuantiles(new Stubborn()).Forecast(Generated.Series(30, _ => 100)).Notices);
    }

    /// <summary>Random changes of level, shape and meter, new solar roofs and gaps, at random times, in generated sites.</summary>
    [Fact]
    public void After_any_change_auto_is_never_far_worse_than_yesterday_and_healthy_meters_draw_no_warning()
    {
        var random = new Random(16);
        for (int site = 0; site < 56; site++)
        {
            Func<LocalDateTime, double> usual = site % 2 == 0 ? Generated.Office : time => 60 * Home(time);
            LocalDateTime from = Generated
                .Local("2025-06-04T00:00")
                .PlusDays(-3 - random.Next(12))
                .PlusHours(-random.Next(24));
            double size = random.NextDouble();
            int kind = site / 2 % 7;
            double Shape(LocalDateTime time) =>
                time < from
                    ? usual(time)
                    : kind switch
                    {
                        0 => usual(time) * (0.4 + 2 * size),
                        1 => usual(time) + (time.Hour is >= 1 and < 5 ? 600 * size : 0),
                        2 => 15 + usual(time) * 0.3 * size,
                        3 => usual(time.PlusHours(-3)),
                        5 => usual(time) - 150 * size * Math.Max(0, Math.Cos((time.Hour - 12) * Math.PI / 12)),
                        6 => usual(time) * (size < 0.5 ? 0.5 : 2),
                        _ => usual(time) * (size < 0.5 ? 0.001 : 1000),
                    };
            LoadSeries series = Generated.Series(
                50 + random.Next(40),
                time => kind == 6 && time < from && time > from.PlusDays(-20) ? double.NaN : Shape(time),
                minutes: 15 << (site % 3),
                noise: 0.05,
                seed: site
            );

            Forecast forecast = new Auto().Forecast(series);
            double yesterday = ModelCatalogue.Create("yesterday").Forecast(series).PercentOff(Shape);
            Assert.True(
                forecast.PercentOff(Shape) < 2 * yesterday + 5,
                $"site {site}: {forecast.PercentOff(Shape):F1}% beside {yesterday:F1}%"
            );
            Assert.Equal(kind == 4, forecast.Notices.Any(notice => notice.IsWarning));
            double most = CleanHistory.Whole(series.Whole()).Filled.ToArray().Max(Math.Abs);
            Assert.All(forecast, point => Assert.InRange(point.Quantile(0.95), -most, 1.7 * most));
        }
    }

    private sealed class Stubborn : Model
    {
        public override string Name => "stubborn";

        internal override Abilities Abilities => Abilities.NeedsNoTraining | Abilities.GivesQuantiles;

        protected internal override Predictor Train(History history, TrainingTask task) => new Always(task.Steps);

        private sealed class Always(int steps) : Predictor
        {
            public override Prediction Predict(History history) =>
                Prediction.FromQuantiles(
                    Bands.Around(
                        [.. Enumerable.Repeat(100.0, steps)],
                        (_, knot) => 2 * Bands.NormalScores[knot],
                        new([], 1)
                    )
                );
        }
    }
}
