using Wattcast.Catalogue;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

public class BaselineTests
{
    private static readonly LoadSeries Series = Generated.Series(40, zone: "America/Chicago", end: "2025-03-09T00:00");

    private static double At(NodaTime.LocalDateTime time) => Series.Values[Series.Grid.IndexFrom(time)];

    [Fact]
    public void Yesterday_and_last_week_keep_the_local_hour_over_a_clock_change()
    {
        Assert.All(ModelCatalogue.Create("yesterday").Forecast(Series, "3d"), point =>
            Assert.Equal(At(new NodaTime.LocalDate(2025, 3, 8).At(point.Time.TimeOfDay)), point.Value)
        );
        Assert.All(ModelCatalogue.Create("last-week").Forecast(Series, "3d"), point =>
            Assert.Equal(At(point.Time.LocalDateTime.PlusDays(-7)), point.Value)
        );
    }

    [Fact]
    public void The_profile_is_the_median_of_like_days()
    {
        ForecastPoint monday = ModelCatalogue
            .Create("profile:days=7")
            .Forecast(Series, "2d")
            .Single(point => point.Time is { Day: 10, Hour: 13 });
        double[] workdays =
        [
            .. Enumerable.Range(3, 5).Select(day => At(new NodaTime.LocalDateTime(2025, 3, day, 13, 0))).Order(),
        ];
        Assert.Equal(workdays[2], monday.Value);
    }
}
