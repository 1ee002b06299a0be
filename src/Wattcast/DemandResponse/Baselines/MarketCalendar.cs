using NodaTime;
using Wattcast.Series;
using static NodaTime.IsoDayOfWeek;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>Only days of one kind stand in for each other.</summary>
internal enum MarketDay
{
    Working,

    /// <summary>A weekend day that another follows, where a market tells them apart.</summary>
    Saturday,

    /// <summary>Any other day off.</summary>
    SundayOrHoliday,
}

/// <summary>How a market sorts days. Days are counted as in <see cref="ClockTime.Day"/>.</summary>
internal sealed record MarketCalendar
{
    public static MarketCalendar Caiso { get; } = new();

    public static MarketCalendar Pjm { get; } =
        new()
        {
            SplitsWeekend = true,
            HolidaysAreLikeSundays = true,
            UsesNerc = true,
            SkipsClockChanges = true,
        };

    private bool SplitsWeekend { get; init; }

    /// <summary>If not, a holiday is never a like day, since the site may have worked on it.</summary>
    private bool HolidaysAreLikeSundays { get; init; }

    /// <summary>Whether a site in the US has NERC's six holidays in place of the federal ones.</summary>
    private bool UsesNerc { get; init; }

    private bool SkipsClockChanges { get; init; }

    /// <summary>One that falls on a Sunday moves to the Monday, and one on a Saturday stays.</summary>
    public static IEnumerable<LocalDate> NercHolidays(int year)
    {
        static LocalDate Observed(LocalDate day) => day.DayOfWeek == Sunday ? day.PlusDays(1) : day;
        return
        [
            Observed(new(year, 1, 1)),
            new LocalDate(year, 6, 1).Previous(Monday),
            Observed(new(year, 7, 4)),
            LocalDate.FromYearMonthWeekAndDay(year, 9, 1, Monday),
            LocalDate.FromYearMonthWeekAndDay(year, 11, 4, Thursday),
            Observed(new(year, 12, 25)),
        ];
    }

    public MarketDay KindOf(EventSite site, int day)
    {
        DayCalendar calendar = site.Calendar;
        if (IsHoliday(site, day) || calendar[day] == DayType.Closed)
            return MarketDay.SundayOrHoliday;
        if (!calendar.IsWeekend(day))
            return MarketDay.Working;
        return SplitsWeekend && calendar.IsWeekend(day + 1) ? MarketDay.Saturday : MarketDay.SundayOrHoliday;
    }

    /// <summary>Whether a day may be part of a like day for an event of this kind.</summary>
    public bool Allows(EventSite site, int day, MarketDay kind)
    {
        if (site.Calendar[day] == DayType.Closed || SkipsClockChanges && ClocksChange(site.Grid.Zone, day))
            return false;
        return !IsHoliday(site, day) || HolidaysAreLikeSundays && kind == MarketDay.SundayOrHoliday;
    }

    private static bool ClocksChange(DateTimeZone zone, int day)
    {
        LocalDate date = ClockTime.OfDay(day).Date;
        Instant Start(LocalDate of) => zone.AtLeniently(of.AtMidnight()).ToInstant();
        return Start(date.PlusDays(1)) - Start(date) != Duration.FromDays(1);
    }

    private bool IsHoliday(EventSite site, int day)
    {
        LocalDate date = ClockTime.OfDay(day).Date;
        return UsesNerc && site.Country == "US"
            ? NercHolidays(date.Year).Contains(date)
            : site.Calendar[day] == DayType.Holiday;
    }
}
