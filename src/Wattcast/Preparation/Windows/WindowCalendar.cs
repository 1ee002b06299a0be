using NodaTime;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Preparation.Windows;

/// <summary>How a window model is told the time. Model files hold these numbers.</summary>
internal enum WindowCalendar
{
    None = 0,

    /// <summary>Harmonics of the day, and a flag for each weekday.</summary>
    Week = 1,

    /// <summary>Those, and the time of year.</summary>
    WeekAndYear = 2,

    /// <summary>Hour, weekday, weekend, month and day of the month, each as one number.</summary>
    Plain = 3,

    /// <summary>The first three of those, for less than a year of history.</summary>
    PlainWeek = 4,

    /// <summary>More harmonics of the day than <see cref="Week"/>, and a shape of its own for the weekend.</summary>
    FineWeek = 5,

    /// <summary>Those, the time of year, and how the day's shape changes from winter to summer.</summary>
    FineWeekAndYear = 6,
}

internal static class WindowCalendars
{
    private const int DayHarmonics = 3;
    private const int FineDayHarmonics = 6;
    private const int ShapeHarmonics = 4;

    public static int Width(this WindowCalendar calendar) =>
        calendar switch
        {
            WindowCalendar.None => 0,
            WindowCalendar.Week => 13,
            WindowCalendar.WeekAndYear => 15,
            WindowCalendar.Plain => 5,
            WindowCalendar.PlainWeek => 3,
            WindowCalendar.FineWeek => 27,
            _ => 37,
        };

    public static void Write(this WindowCalendar calendar, ClockTime clock, DayCalendar days, ref RowWriter row)
    {
        bool isFine = calendar is WindowCalendar.FineWeek or WindowCalendar.FineWeekAndYear;
        if (isFine || calendar is WindowCalendar.Week or WindowCalendar.WeekAndYear)
        {
            row.AddHarmonics(clock.DayAngle, isFine ? FineDayHarmonics : DayHarmonics);
            for (int weekday = 0, today = clock.Weekday; weekday < 7; weekday++)
                row.Add(weekday == today);
        }
        if (isFine)
            row.AddHarmonics(clock.DayAngle, ShapeHarmonics, size: days.IsWeekend(clock.Day) ? 1 : 0);
        if (calendar is WindowCalendar.WeekAndYear or WindowCalendar.FineWeekAndYear)
            row.AddHarmonics(clock.YearAngle, 1);
        if (calendar is WindowCalendar.FineWeekAndYear)
            row.AddHarmonics(clock.DayAngle, ShapeHarmonics, size: Math.Cos(clock.YearAngle));
        if (calendar is WindowCalendar.Plain or WindowCalendar.PlainWeek)
        {
            // Each plain number is taken from its middle, over about its deviation.
            row.Add((clock.DayAngle - Math.PI) / 2);
            row.Add((clock.Weekday - 3) / 2.0);
            row.Add(days.IsWeekend(clock.Day));
        }
        if (calendar is WindowCalendar.Plain)
        {
            LocalDate date = clock.Date;
            row.Add((date.Month - 6.5) / 3.5);
            row.Add((date.Day - 16) / 15.0);
        }
    }
}
