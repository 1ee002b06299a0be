using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Features from the local clock and the calendar.</summary>
internal static class CalendarFeatures
{
    private const int DailyHarmonics = 4;
    private const int YearlyHarmonics = 2;

    // The solstice falls ten days before New Year.
    private const double SolsticeAngle = 10 * Math.Tau / 365;

    // Darkness is a soft step at dawn and dusk. The season moves it about as far as it does in the middle latitudes.
    private const double DuskSharpness = 4;
    private const double DuskSwing = 0.35;

    public static void WriteWeek(OriginFeatures origin, in TargetTime target, ref RowWriter row)
    {
        DayCalendar calendar = origin.Clean.Calendar;
        ClockTime clock = target.Clock;
        int day = clock.Day;
        int dayAgo = day - target.DaysBack;
        row.Add((double)clock.SecondOfDay / TimeGrid.SecondsPerDay);
        row.AddHarmonics(clock.DayAngle, DailyHarmonics);
        for (int weekday = 0; weekday < 7; weekday++)
            row.Add(clock.Weekday == weekday);

        row.Add(calendar.IsOff(day));
        row.Add(calendar.IsOff(day - 1));
        row.Add(calendar.IsOff(dayAgo));
        row.Add(calendar.IsOff(origin.Clean.Grid.Clock(target.End - 1).Day));
        row.Add(calendar.IsLostWorkday(day));
        row.Add(calendar.IsHolidayOrClosed(day));
        row.Add(calendar.IsHolidayOrClosed(day - 1));
        row.Add(calendar.IsHolidayOrClosed(day + 1));
        row.Add(calendar.IsLostWorkday(dayAgo));
        row.Add(calendar.IsLostWorkday(day - target.WeekDaysBack));
        row.Add(calendar.IsBridge(day));
    }

    public static void WriteSeason(OriginFeatures origin, in TargetTime target, ref RowWriter row)
    {
        TimeGrid grid = origin.Clean.Grid;
        ClockTime clock = target.Clock;
        row.AddHarmonics(clock.YearAngle, YearlyHarmonics);

        // The sun keeps elapsed time, whatever the clocks do. Its height is a daily wave times a yearly one.
        double season = Math.Cos(clock.YearAngle + SolsticeAngle);
        double savingHours = grid.Zone.GetZoneInterval(grid[target.Index]).Savings.Seconds / 3600.0;
        (double sin, double cos) = Math.SinCos(clock.DayAngle - savingHours * Math.Tau / 24);
        row.Add(savingHours);
        row.Add(season * cos);
        row.Add(season * sin);
        // One for each hemisphere.
        row.Add(Math.Tanh(DuskSharpness * (cos + DuskSwing * season)));
        row.Add(Math.Tanh(DuskSharpness * (cos - DuskSwing * season)));

        bool isYearEnd = DayCalendar.IsYearEnd(clock.Day);
        row.Add(isYearEnd);
        row.Add(isYearEnd && !origin.Clean.Calendar.IsOff(clock.Day));
        row.Add(DayCalendar.IsYearEnd(clock.Day - target.DaysBack));
        row.Add(DayCalendar.IsYearEnd(clock.Day - target.WeekDaysBack));
    }
}
