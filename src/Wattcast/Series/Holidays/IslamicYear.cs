using NodaTime;

namespace Wattcast.Series.Holidays;

/// <summary>
/// The Islamic festivals in a Gregorian year, which may hold one twice. Months start by Saudi Arabia's Umm al-Qura
/// calendar, or a day later in a country that waits to see the crescent. An authority may still decide otherwise.
/// </summary>
/// <param name="Year">The Gregorian year.</param>
/// <param name="Offset">The hours by which the country's clock is ahead of UTC.</param>
/// <param name="LeastPhase">How many degrees the moon must be past the sun at dusk; null to follow Umm al-Qura.</param>
internal sealed record IslamicYear(int Year, double Offset = 0, double? LeastPhase = null)
{
    // Indonesia, Malaysia and Singapore accept a thinner crescent than the bare eye sees, which South Asia asks for.
    public static IslamicYear InSoutheastAsia(int year) => new(year, Offset: 7.5, LeastPhase: 6);

    public static IslamicYear InSouthAsia(int year) => new(year, Offset: 5, LeastPhase: 10);

    public IEnumerable<LocalDate> NewYear => Days(month: 1, day: 1);

    public IEnumerable<LocalDate> ProphetsBirthday => Days(month: 3, day: 12);

    public IEnumerable<LocalDate> NightJourney => Days(month: 7, day: 27);

    public IEnumerable<LocalDate> Arafat => Days(month: 12, day: 9);

    /// <summary>It ends on the tenth day of the year.</summary>
    public IEnumerable<LocalDate> Ashura(int length = 1) => Days(month: 1, day: 11 - length, length);

    /// <summary>From the day after 29 Ramadan, which is the last of the fast or the first of the feast.</summary>
    public IEnumerable<LocalDate> EndOfRamadan(int length = 1) => Days(month: 9, day: 30, length);

    public IEnumerable<LocalDate> EidAlFitr(int length = 1) => Days(month: 10, day: 1, length);

    public IEnumerable<LocalDate> EidAlAdha(int length = 1) => Days(month: 12, day: 10, length);

    private IEnumerable<LocalDate> Days(int month, int day, int length = 1)
    {
        int first = new LocalDate(Year, 1, 1).WithCalendar(CalendarSystem.UmAlQura).Year;
        int last = new LocalDate(Year, 12, 31).WithCalendar(CalendarSystem.UmAlQura).Year;
        return Enumerable
            .Range(first, last - first + 1)
            .SelectMany(year => MonthStart(year, month).PlusDays(day - 1).Lasting(length))
            .Where(date => date.Year == Year);
    }

    private LocalDate MonthStart(int year, int month)
    {
        LocalDate start = new LocalDate(year, month, 1, CalendarSystem.UmAlQura).WithCalendar(CalendarSystem.Iso);
        double eve = Sky.Time(start.PlusDays(-1), Feasts.Dusk, Offset);
        return Sky.Phase(eve) < LeastPhase ? start.PlusDays(1) : start;
    }
}
