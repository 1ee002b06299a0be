using NodaTime;

namespace Wattcast.Series;

/// <summary>
/// Tells models which days are holidays. A fitted model remembers them, so later copies of the series need not be told
/// again.
/// </summary>
public static class HolidayExtensions
{
    /// <summary>The series with a country's public holidays, beside any in its holiday input.</summary>
    /// <param name="load">The series.</param>
    /// <param name="country">Such as "GB", or with a region, "DE-BY".</param>
    /// <exception cref="OptionException">The country is not known. The message lists those that are.</exception>
    public static LoadSeries WithHolidays(this LoadSeries load, string country) =>
        CalendarOf(load).WithCountry(Countries.Find(country)).AddTo(load);

    /// <summary>The series with the site's own closed days, past and coming, which count as holidays.</summary>
    public static LoadSeries WithClosedDays(this LoadSeries load, IEnumerable<LocalDate> days) =>
        CalendarOf(load).WithClosed(days).AddTo(load);

    private static HolidayCalendar CalendarOf(LoadSeries load) =>
        load.Input(KnownInput.Holiday)?.Calendar ?? HolidayCalendar.Empty;
}
