using NodaTime;
using Wattcast.Series;
using static Wattcast.Tests.Support.Generated;

namespace Wattcast.Tests.Series;

public class TimeGridTests
{
    private static TimeGrid Grid(string zone, string start, int minutes) =>
        new(Zone(zone).AtLeniently(Local(start)).ToInstant(), Duration.FromMinutes(minutes), Zone(zone));

    [Theory]
    [InlineData("Europe/Berlin", "2026-03-29T00:00", 15, 92)]
    [InlineData("Europe/Berlin", "2026-10-25T00:00", 15, 100)]
    [InlineData("Australia/Lord_Howe", "2025-10-05T00:00", 30, 47)]
    [InlineData("Australia/Lord_Howe", "2025-04-06T00:00", 30, 49)]
    [InlineData("America/Santiago", "2025-09-07T00:00", 60, 23)]
    public void Tomorrow_has_as_many_intervals_as_its_clock_gives(string zone, string day, int minutes, int expected)
    {
        (int first, int end) = Horizon.Tomorrow.Intervals(Grid(zone, day, minutes), -3);
        Assert.Equal((0, expected), (first, end));
    }

    [Theory]
    [InlineData("2025-09-05T00:00")]
    [InlineData("2025-09-07T00:00")]
    public void Daily_steps_are_local_days_even_with_no_midnight(string start)
    {
        TimeGrid grid = Grid("America/Santiago", start, 1440);
        for (int day = -400; day < 400; day++)
        {
            Assert.Equal(grid.Zone.AtStartOfDay(Local(start).Date.PlusDays(day)).ToInstant(), grid[day]);
            Assert.Equal(day, grid.IndexOf(grid[day] + Duration.FromHours(22)));
        }
    }

    [Fact]
    public void The_clock_agrees_with_NodaTime_and_a_week_back_keeps_the_local_time()
    {
        TimeGrid grid = Grid("America/Chicago", "1969-03-01T00:00", 60);
        for (int index = 0; index < 2 * 8760; index += 5)
        {
            LocalDateTime time = grid.Zoned(index).LocalDateTime;
            ClockTime clock = grid.Clock(index);
            Assert.Equal((time.Date, time.Hour, (int)time.DayOfWeek - 1), (clock.Date, clock.Hour, clock.Weekday));
            if (grid.Zone.MapLocal(time.PlusDays(-7)).Count > 0)
                Assert.Equal(time.PlusDays(-7), grid.Zoned(grid.AddDays(index, -7)).LocalDateTime);
        }
    }

    [Theory]
    [InlineData("0h")]
    [InlineData("-4h")]
    [InlineData("9999d")]
    [InlineData("48")]
    [InlineData("soon")]
    public void Impossible_horizons_are_refused(string text) =>
        Assert.Throws<OptionException>(() => Horizon.Parse(text));

    [Theory]
    [InlineData("15m")]
    [InlineData("48h")]
    [InlineData("2d")]
    [InlineData("tomorrow")]
    public void A_horizon_prints_as_it_was_typed(string text) => Assert.Equal(text, Horizon.Parse(text).ToString());
}
