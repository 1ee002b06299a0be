using NodaTime;

namespace Wattcast.Series.Holidays;

/// <summary>The words that countries' rules are written in: fixed dates, runs, and days that are moved.</summary>
internal static class Observance
{
    public static Weekend Sundays { get; } = Weekend.Of(IsoDayOfWeek.Sunday);

    public static IEnumerable<LocalDate> Dates(int year, params (int Month, int Day)[] dates) =>
        dates.Select(date => new LocalDate(year, date.Month, date.Day));

    /// <summary>The days if the condition holds, and otherwise none.</summary>
    public static LocalDate[] When(bool holds, params LocalDate[] days) => holds ? days : [];

    /// <summary>The nth Monday of a month. The fifth is the last.</summary>
    public static LocalDate NthMonday(int year, int month, int nth) =>
        LocalDate.FromYearMonthWeekAndDay(year, month, nth, IsoDayOfWeek.Monday);

    public static LocalDate MondayFrom(LocalDate day) => day.With(DateAdjusters.NextOrSame(IsoDayOfWeek.Monday));

    public static IEnumerable<LocalDate> Lasting(this LocalDate first, int days) =>
        Enumerable.Range(0, days).Select(first.PlusDays);

    public static bool IsOn(this LocalDate day, Weekend weekend) => weekend.Contains(ClockTime.DayOf(day));

    /// <summary>The holidays, and the next free working day for each that falls on a weekend or on another.</summary>
    /// <param name="holidays">Those that are made up for.</param>
    /// <param name="weekend">The days on which a holiday is lost. By default Saturday and Sunday.</param>
    /// <param name="others">Holidays that are not made up for.</param>
    public static IEnumerable<LocalDate> MadeUp(
        IEnumerable<LocalDate> holidays,
        Weekend? weekend = null,
        IEnumerable<LocalDate>? others = null
    )
    {
        Weekend off = weekend ?? Weekend.SaturdayAndSunday;
        HashSet<LocalDate> taken = [.. others ?? []];
        List<LocalDate> lost = [];
        foreach (LocalDate day in holidays.Order())
        {
            bool isShared = !taken.Add(day);
            if (isShared || day.IsOn(off))
                lost.Add(day);
        }
        foreach (LocalDate day in lost)
        {
            LocalDate free = day;
            while (taken.Contains(free) || free.IsOn(off))
                free = free.PlusDays(1);
            taken.Add(free);
        }
        return taken;
    }

    /// <summary>The holiday, and the nearest working day if it falls on a weekend of two days.</summary>
    public static IEnumerable<LocalDate> WithNearestWorkday(LocalDate day, Weekend weekend)
    {
        if (!day.IsOn(weekend))
            return [day];
        return [day, day.PlusDays(day.PlusDays(1).IsOn(weekend) ? -1 : 1)];
    }
}
