using NodaTime;
using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Features from the local clock and the calendar.</summary>
internal static class CalendarFeatures
{
    private const double SolsticeAngle = 10 * Math.Tau / 365;

    public static void Write(
        WorkCalendar calendar,
        TimeGrid grid,
        in TargetTime target,
        bool hasSeasons,
        ref RowWriter row
    )
    {
        ClockTime clock = target.Clock;
        int day = clock.Day,
            dayAgo = day - target.DaysBack,
            weekAgo = day - target.WeekDaysBack;
        row.Add((double)clock.SecondOfDay / TimeGrid.SecondsPerDay);
        row.AddHarmonics(clock.DayAngle, 4);
        for (int weekday = 0; weekday < 7; weekday++)
            row.Add(clock.Weekday == weekday);

        row.Add(calendar.IsOff(day));
        row.Add(calendar.IsOff(day - 1));
        row.Add(calendar.IsOff(dayAgo));
        row.Add(calendar.IsOff(grid.Clock(target.End - 1).Day));
        row.Add(IsLostWorkday(calendar, day));
        row.Add(calendar.IsHoliday(day));
        row.Add(calendar.IsHoliday(day - 1));
        row.Add(calendar.IsHoliday(day + 1));
        row.Add(IsLostWorkday(calendar, dayAgo));
        row.Add(IsLostWorkday(calendar, weekAgo));
        row.Add(calendar.IsBridge(day));
        if (!hasSeasons)
            return;

        row.AddHarmonics(clock.YearAngle, 2);
        // The sun keeps elapsed time, whatever the clocks do, and its height is the product of a daily and a yearly wave.
        double season = Math.Cos(clock.YearAngle + SolsticeAngle),
            shift = grid.Zone.GetZoneInterval(grid[target.Index]).Savings.Seconds / 3600.0;
        (double sin, double cos) = Math.SinCos(clock.DayAngle - shift * Math.Tau / 24);
        row.Add(shift);
        row.Add(season * cos);
        row.Add(season * sin);
        row.Add(Math.Tanh(4 * (cos + 0.35 * season)));
        row.Add(Math.Tanh(4 * (cos - 0.35 * season)));

        LocalDate date = clock.Date;
        row.Add(IsTurnOfYear(date));
        row.Add(IsTurnOfYear(date) && !calendar.IsOff(day));
        row.Add(IsTurnOfYear(date.PlusDays(-target.DaysBack)));
        row.Add(IsTurnOfYear(date.PlusDays(-target.WeekDaysBack)));
    }

    private static bool IsLostWorkday(WorkCalendar calendar, int day) =>
        calendar.IsHoliday(day) && WorkCalendar.Weekday(day) < 5;

    private static bool IsTurnOfYear(LocalDate date) => date is { Month: 12, Day: >= 24 } or { Month: 1, Day: <= 2 };
}
