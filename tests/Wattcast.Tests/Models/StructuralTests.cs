using CsCheck;
using NodaTime;
using Wattcast.Models.Structural;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Tests.Support;
using static Wattcast.Tests.Support.GeneratedClimate;

namespace Wattcast.Tests.Models;

public class StructuralTests
{
    [Fact]
    public void Every_interval_lies_in_the_bin_of_its_local_day_and_hour() =>
        Gen.Select(
                Gen.Int[0, 3].Select(index => new[] { 5, 30, 60, 180 }[index]),
                Gen.Int[0, 3]
                    .Select(index =>
                        new[] { "UTC", "Europe/Berlin", "Australia/Lord_Howe", "America/Santiago" }[index]
                    ),
                Gen.Int[0, 365]
            )
            .ForAll(
                (minutes, zone, day) =>
                {
                    TimeGrid year = Generated.Series(1, minutes: minutes, zone: zone).Grid;
                    TimeGrid grid = year.From(day * year.StepsPerDay + 1);
                    var hours = new HourGrid(grid, 0, 20 * grid.StepsPerDay);
                    LocalDate first = grid.Zoned(0).Date;
                    Assert.True(grid.Zoned(hours.First - 1).Date < first);
                    for (int index = hours.First; index < hours.End; index++)
                    {
                        ZonedDateTime time = grid.Zoned(index);
                        int slot = time.Hour * hours.Slots / 24;
                        Assert.Equal(Period.DaysBetween(first, time.Date) * hours.Slots + slot, hours.BinOf(index));
                    }
                },
                cases: 60
            );

    [Theory]
    [InlineData(30, 15, 2.5)]
    [InlineData(400, 60, 1.5)]
    [InlineData(400, 1440, 1.5)]
    public void It_learns_a_week_and_a_heating_curve(int days, int minutes, double mostPercent)
    {
        LoadSeries office = Generated.Series(days, minutes: minutes, end: "2025-02-05T00:00");
        double[] air = Temperature(office);
        LoadSeries load = office.Heated(air).Given(KnownInput.Temperature, air, 8 * office.Grid.StepsPerDay);
        Assert.InRange(new StructuralModel().Forecast(load, "7d").PercentOff(air), 0, mostPercent);
    }

    [Fact]
    public void A_site_that_doubled_in_spring_is_not_thought_to_do_so_every_year()
    {
        LoadSeries office = Generated.Series(420, minutes: 180, end: "2025-02-05T00:00");
        double[] air = Temperature(office);
        LoadSeries load = office.Heated(air).Changed((index, own) => index < 120 * 8 ? own : 2 * own);
        Forecast forecast = new StructuralModel().Forecast(load.Given(KnownInput.Temperature, air, 64), "7d");
        Assert.InRange(forecast.PercentOff(air, factor: 2), 0, 3);
    }
}
