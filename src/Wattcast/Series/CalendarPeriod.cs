using NodaTime;

namespace Wattcast.Series;

/// <summary>A span of the local calendar.</summary>
public enum CalendarPeriod
{
    /// <summary>From midnight to midnight.</summary>
    Day,

    /// <summary>From Monday to Sunday.</summary>
    Week,

    /// <summary>From the first of a month to its last day.</summary>
    Month,
}

internal static class CalendarPeriods
{
    /// <summary>The first day of the period that holds a date.</summary>
    public static LocalDate StartOf(this CalendarPeriod period, LocalDate date) =>
        period switch
        {
            CalendarPeriod.Day => date,
            CalendarPeriod.Week => date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday)),
            _ => date.With(DateAdjusters.StartOfMonth),
        };

    /// <summary>The first day of the next one.</summary>
    public static LocalDate After(this CalendarPeriod period, LocalDate date) =>
        period == CalendarPeriod.Month
            ? period.StartOf(date).PlusMonths(1)
            : period.StartOf(date).PlusDays(period.MostDays());

    public static int MostDays(this CalendarPeriod period) =>
        period switch
        {
            CalendarPeriod.Day => 1,
            CalendarPeriod.Week => 7,
            _ => 31,
        };

    public static string Noun(this CalendarPeriod period) => period.ToString().ToLowerInvariant();
}
