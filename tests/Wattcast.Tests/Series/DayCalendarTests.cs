using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Series;

public class DayCalendarTests
{
    [Theory]
    [InlineData("2025-04-18", DayType.Holiday)]
    [InlineData("2025-05-31", DayType.Weekend)]
    [InlineData("2025-06-02", DayType.Working)]
    [InlineData("2025-06-06", DayType.Closed)]
    [InlineData("2025-12-25", DayType.Holiday)]
    [InlineData("2025-12-26", DayType.Closed)]
    public void A_history_gives_the_type_of_a_past_or_coming_day(string date, DayType expected)
    {
        LoadSeries load = Generated
            .Series(90, zone: "Europe/London")
            .WithHolidays("GB")
            .WithClosedDays([new(2025, 6, 6), new(2025, 12, 26)]);
        foreach (string time in new[] { "00:00", "23:00" })
            Assert.Equal(expected, load.Whole().DayTypeAt(load.Grid.IndexFrom(Generated.Local($"{date}T{time}"))));
    }

    [Fact]
    public void Models_follow_the_calendars_weekend_and_remember_it()
    {
        static double Shape(LocalDateTime time) => Generated.Office(time.PlusDays(1));
        LoadSeries load = Generated.Series(30, Shape);
        LoadSeries told = load with
        {
            Weekend = new() { Named = Weekend.Of(IsoDayOfWeek.Friday, IsoDayOfWeek.Saturday) },
        };
        Model profile = ModelCatalogue.Create("profile");
        FittedModel fitted = profile.Fit(
            told,
            Horizon.Days(7),
            cancellationToken: TestContext.Current.CancellationToken
        );
        Assert.InRange(
            EncodedModel.Read(EncodedModel.Of(fitted).ToBytes()).ToModel().Forecast(load).PercentOff(Shape),
            0,
            1.5
        );
        Assert.InRange(profile.Forecast(load, "7d").PercentOff(Shape), 5, 100);
    }
}
