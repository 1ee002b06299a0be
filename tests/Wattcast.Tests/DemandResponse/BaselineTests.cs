using System.Text.Json.Nodes;
using CsCheck;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.DemandResponse;

public sealed class BaselineTests : IDisposable
{
    // Day 30. Its ten like days are 29, 28, 25, 24, 23, 22, 21, 18, 17 and 16, whose mean is 22.3.
    private const string Wednesday = "2025-04-02T14:00/2025-04-02T17:00";

    private static readonly LikeDayRule Plain = LikeDayRule.TenOfTen with { Window = Duration.Zero };
    private static readonly LikeDayRule PlainHigh = LikeDayRule.HighFourOfFive with { Window = Duration.Zero };
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void TenOfTenIsScaledToThreeHoursThatEndAnHourBefore()
    {
        EventBaseline found = Last(
            LikeDayRule.TenOfTen,
            Site((day, hour) => day == 30 && hour is >= 13 and < 17 ? -20 : 0),
            Wednesday
        );
        Assert.Equal(141 / 133.3, found.Factor, 9);
        Assert.Equal(136.3 * 141 / 133.3 - 124, found.Reduction[0], 9);
        Assert.Equal(3 * (137.3 * 141 / 133.3 - 125), found.Shed, 9);
    }

    [Theory]
    [InlineData(40, 1.2)]
    [InlineData(-50, 0.8)]
    public void TheCapHolds(double change, double factor) =>
        Assert.Equal(
            136.3 * factor,
            Last(LikeDayRule.TenOfTen, Site((day, _) => day == 30 ? change : 0), Wednesday).Values[0],
            9
        );

    [Fact]
    public void HighFourOfFiveDropsTheLowestDayAndAdds()
    {
        // Day 28 is the lowest in the event's hours, which leaves 29, 25, 24 and 23.
        EventBaseline found = Last(
            LikeDayRule.HighFourOfFive,
            Site((day, hour) => day == 28 && hour == 15 ? -30 : 0),
            Wednesday
        );
        Assert.Equal(30 - 25.25, found.Shift, 9);
        Assert.Equal([144, 145, 146], found.Values);
    }

    [Fact]
    public void HolidaysEventsGapsAndSpikesAreLeftOut()
    {
        LoadSeries load = Site(
            (day, hour) =>
                (day, hour) switch
                {
                    (25, 15) => double.NaN,
                    (24, 14) => 1e6,
                    _ => 0,
                }
        );
        load = load with
        {
            Inputs =
            [
                new(
                    KnownInput.Holiday,
                    [.. Enumerable.Range(0, load.Count).Select(index => load.TimeAt(index).DayOfYear == 91 ? 1.0 : 0)]
                ),
            ],
        };
        // 23, 22, 21, 18, 17, 16, 15, 14, 11 and 10 remain.
        Assert.Equal(114 + 16.7, Last(Plain, load, Wednesday, "2025-03-31T06:00/2025-03-31T07:00").Values[0], 9);
    }

    [Fact]
    public void ASecondEventIsAdjustedToTheHoursBeforeTheFirst() =>
        Assert.Equal(
            137 / 129.3,
            Last(LikeDayRule.TenOfTen, Site(), Wednesday, "2025-04-02T10:00/2025-04-02T12:00").Factor,
            9
        );

    // Sunday is day 34. Its like days are 33, 26, 20 and 19, since day 27 had no 02:00.
    [Fact]
    public void AWeekendUsesWeekendDaysThatHadThoseHours() =>
        Assert.Equal([102 + 24.5], Last(Plain, Site(), "2025-04-06T02:00/2025-04-06T03:00").Values);

    // Saturday is day 33, with 26, 19 and 12 before it. Sunday's are 20, 13 and 6, since the clocks changed on 27.
    [Theory]
    [InlineData("2025-04-05T14:00/2025-04-05T15:00", 114 + 22.5 + 50)]
    [InlineData("2025-04-06T14:00/2025-04-06T15:00", 114 + 16.5)]
    public void HighFourOfFiveKeepsSaturdaysApartFromSundays(string span, double baseline) =>
        Assert.Equal([baseline], Last(PlainHigh, Site((day, _) => day % 7 == 5 ? 50 : 0), span).Values);

    // Days 29 and 28 give way to 22 and 21, which leaves 25, 24, 23 and 22.
    [Fact]
    public void DaysOfVeryLowUseGiveWayToEarlierOnes()
    {
        LoadSeries load = Site((day, hour) => day is 28 or 29 ? -125 + Math.Sin(hour) : 0);
        Assert.Equal(114 + 23.5, Last(PlainHigh, load, Wednesday).Values[0], 9);
    }

    // Day 8 has the like days 7, 4, 3, 2, 1 and 0.
    [Fact]
    public void FewerDaysWillDoDownToTheLeastNumber()
    {
        EventBaseline found = Last(Plain, Site(), "2025-03-11T14:00/2025-03-11T15:00");
        Assert.Equal(114 + 17 / 6.0, found.Values[0], 9);
        Assert.Equal("fewer_like_days", Assert.Single(found.Notices).Code);
        Assert.Equal(4, Last(PlainHigh, Site(), "2025-03-07T14:00/2025-03-07T15:00").LikeDays.Count);
        Assert.Throws<WattcastException>(() => Last(Plain, Site(), "2025-03-07T14:00/2025-03-07T15:00"));
    }

    [Theory]
    [InlineData(2021, "01-01 05-31 07-05 09-06 11-25 12-25")]
    [InlineData(2022, "01-01 05-30 07-04 09-05 11-24 12-26")]
    public void NercHolidaysMoveOnlyFromASunday(int year, string days) =>
        Assert.Equal(days, string.Join(' ', MarketCalendar.NercHolidays(year).Select(day => $"{day:MM-dd}")));

    // Juneteenth is a federal holiday but not NERC's. Independence Day is both.
    [Theory]
    [InlineData("high-4-of-5", "2025-06-20", "06-19", true)]
    [InlineData("10-of-10", "2025-06-20", "06-19", false)]
    [InlineData("high-4-of-5", "2025-07-07", "07-04", false)]
    [InlineData("high-4-of-5", "2025-07-06", "07-04", true)]
    [InlineData("high-4-of-5", "2025-07-05", "07-04", false)]
    [InlineData("10-of-10", "2025-07-05", "07-04", false)]
    public void HolidaysAreThoseOfTheMarket(string method, string date, string holiday, bool isLikeDay)
    {
        LoadSeries rising = Generated.Series(
            90,
            time => 100 + time.DayOfYear + time.Hour,
            end: "2025-07-09T00:00",
            noise: 0
        );
        LoadSeries load = new Site { Country = "US" }.AddTo(rising, TestContext.Current.CancellationToken);
        EventBaseline found = Last(method == Plain.Name ? Plain : PlainHigh, load, $"{date}T14:00/{date}T15:00");
        Assert.Equal(isLikeDay, found.LikeDays.Any(day => $"{day:MM-dd}" == holiday));
    }

    // Day 29's night runs into the event's own day, which leaves 28 to 15, whose mean is 20.9.
    [Fact]
    public void AnEventMayPassMidnightAtAnyStep() =>
        Assert.Equal(
            [144.4, 121.9, 122.4],
            Last(Plain, Site(minutes: 30), "2025-04-02T23:30/2025-04-03T01:00")
                .Values.Select(value => Math.Round(value, 9))
        );

    [Fact]
    public void AnAddedAdjustmentFindsAnyCut() =>
        Gen.Select(Gen.Int[4, 22], Gen.Double[1, 100])
            .ForAll(
                (start, cut) =>
                {
                    LoadSeries load = Site((day, hour) => day == 30 && (int)hour == start ? -cut : 0, minutes: 15);
                    Assert.Equal(
                        cut,
                        Last(
                            LikeDayRule.HighFourOfFive,
                            load,
                            $"2025-04-02T{start:00}:00/2025-04-02T{start + 1:00}:00"
                        ).Shed,
                        1e-6
                    );
                },
                cases: 20
            );

    [Fact]
    public void WhatHappensInEventsNeverReachesTheModel()
    {
        var method = new ModelBaseline(ModelCatalogue.Create("ridge"), new(), TestContext.Current.CancellationToken);
        double[] Under(double cut) =>
            Last(
                method,
                Site((day, hour) => day is 29 or 39 && hour >= 20 ? -cut : 0),
                "2025-04-01T20:00/2025-04-02T00:00",
                "2025-04-11T20:00/2025-04-11T22:00",
                "2025-04-11T22:00/2025-04-12T00:00"
            ).Values;
        Assert.Equal(Under(0), Under(30));
    }

    [Fact]
    public void ErrorsAreThoseOfDaysWithNoEvent()
    {
        // Day 29 uses 144 an hour, and the mean of its like days, 28 to 15, is 20.9.
        MethodError error = BaselineResult
            .Measure(new(Site(), [EventWindow.Parse(Wednesday)]), Plain, [Plain], checkDays: 1)
            .Errors[0];
        Assert.Equal(100 * 8.1 / 144, error.Wape, 9);
        Assert.Equal(-error.Wape, error.Bias, 9);
    }

    [Fact]
    public void TheCommandWritesItsTableJsonAndReport()
    {
        tool.Write("load.csv", Site());
        string command = $"dr baseline load.csv --zone Europe/Berlin --event {Wednesday} --model naive";
        Assert.Equal(
            ["time,baseline,actual,reduction", "2025-04-02T14:00:00+02:00,142.5,144,-1.5"],
            tool.Run($"{command} --days 2 --adjust-window none").Lines[..2]
        );
        JsonNode result = JsonNode.Parse(
            tool.Run($"{command} --method model --json --out out.csv --report out.html").Output
        )["results"][0];
        Assert.Equal([10, 10, 10], result["errors"].AsArray().Select(error => (int)error["days"]));
        Assert.StartsWith(
            "time,baseline,actual,reduction,baseline_q10,baseline_q90",
            File.ReadAllText(tool.PathOf("out.csv"))
        );
        Assert.Contains("not certified for settlement", File.ReadAllText(tool.PathOf("out.html")));
    }

    [Theory]
    [InlineData("2025-03-06T14:00/2025-03-06T17:00", 1, "has 3 in the 45 days before")]
    [InlineData("2025-06-04T14:00/2025-06-04T17:00", 1, "is not inside the readings")]
    [InlineData("2025-04-02T14:20/2025-04-02T17:00", 1, "cuts through")]
    [InlineData("2025-04-02T17:00/2025-04-02T14:00", 2, "does not end after it starts")]
    [InlineData("2025-04-02T14:00/2025-04-04T14:00", 2, "longer than a day")]
    [InlineData("2025-03-30T02:00/2025-03-30T04:00", 2, "skip or repeat")]
    [InlineData("2025-04-02", 2, "is not an event")]
    [InlineData(Wednesday + " --event 2025-04-02T14:00Z/2025-04-02T16:00Z", 2, "overlap")]
    [InlineData(Wednesday + " --adjust-cap 0.2", 2, "a percentage")]
    [InlineData(Wednesday + " --days 6-of-5", 2, "4-of-5")]
    [InlineData(Wednesday + " --method model --days 5", 2, "no effect")]
    [InlineData(Wednesday + " --model saved.wattcast", 2, "may have learned")]
    public void WhatCannotBeMeasuredIsRefused(string arguments, int code, string message)
    {
        tool.Write("load.csv", Site());
        Outcome outcome = tool.Run($"dr baseline load.csv --zone Europe/Berlin --event {arguments}");
        Assert.Contains(message, outcome.Errors);
        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
    }

    private static EventBaseline Last(BaselineMethod method, LoadSeries load, params string[] events) =>
        BaselineResult.Measure(new(load, events.Select(EventWindow.Parse)), method, [], checkDays: 0).Events[^1];

    /// <summary>
    /// 100 plus the day plus the hour, for days 0 (Monday 3 March) to 39. Clocks go forward on day 27.
    /// </summary>
    private static LoadSeries Site(Func<int, double, double> change = null, int minutes = 60)
    {
        DateTimeZone zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        var grid = new TimeGrid(zone.AtStartOfDay(new(2025, 3, 3)).ToInstant(), Duration.FromMinutes(minutes), zone);
        return new(
            grid.Start,
            grid.Step,
            zone,
            Enumerable
                .Range(0, (40 * 24 - 1) * 60 / minutes)
                .Select(index =>
                {
                    (int day, double hour) = (
                        grid.Clock(index).Day - grid.Clock(0).Day,
                        grid.Clock(index).SecondOfDay / 3600.0
                    );
                    return 100 + day + hour + (change?.Invoke(day, hour) ?? 0);
                })
        );
    }
}
