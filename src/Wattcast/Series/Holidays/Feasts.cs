using System.Globalization;
using NodaTime;

namespace Wattcast.Series.Holidays;

/// <summary>
/// The days of other calendars that fall in a Gregorian year. Each throws <see cref="ArgumentOutOfRangeException"/>
/// for a year that its calendar does not reach. An offset is the hours by which a country's clock is ahead of UTC.
/// </summary>
internal static class Feasts
{
    public const int Dawn = 6;
    public const int Noon = 12;
    public const int Dusk = 18;
    public const int Midnight = 24;

    private const double IndianOffset = 5.5;

    // India's zodiac is fixed to the stars, and starts this many degrees after the equinox in this century.
    private const double Ayanamsa = 24.2;

    private static readonly ChineseLunisolarCalendar ChineseCalendar = new();
    private static readonly KoreanLunisolarCalendar KoreanCalendar = new();

    public static LocalDate Easter(int year)
    {
        // The Gregorian computus. The epact is the age of the moon at the start of the year.
        int golden = year % 19 + 1;
        int century = year / 100 + 1;
        int droppedLeapDays = 3 * century / 4 - 12;
        int moonCorrection = (8 * century + 5) / 25 - 5;
        int epact = ((11 * golden + 20 + moonCorrection - droppedLeapDays) % 30 + 30) % 30;
        if (epact == 24 || (epact == 25 && golden > 11))
            epact++;
        LocalDate fullMoon = new LocalDate(year, 3, 21).PlusDays((53 - epact) % 30);
        return fullMoon.Next(IsoDayOfWeek.Sunday);
    }

    public static LocalDate GoodFriday(int year) => Easter(year).PlusDays(-2);

    public static LocalDate OrthodoxEaster(int year)
    {
        LocalDate fullMoon = new LocalDate(year, 3, 21, CalendarSystem.Julian).PlusDays((19 * (year % 19) + 15) % 30);
        return fullMoon.Next(IsoDayOfWeek.Sunday).WithCalendar(CalendarSystem.Iso);
    }

    public static LocalDate Chinese(int year, int month, int day) => Lunisolar(ChineseCalendar, year, month, day);

    public static LocalDate Korean(int year, int month, int day) => Lunisolar(KoreanCalendar, year, month, day);

    /// <summary>Tomb-Sweeping Day, in early April.</summary>
    public static LocalDate Qingming(int year) => Sky.Date(Sky.SunReaches(15, year), offset: 8);

    /// <summary>Months count from Nisan, in spring. The year's number changes at the seventh, Tishri.</summary>
    public static LocalDate Hebrew(int year, int month, int day) =>
        new LocalDate(year + (month < 7 ? 3760 : 3761), month, day, CalendarSystem.HebrewScriptural).WithCalendar(
            CalendarSystem.Iso
        );

    /// <summary>A day of the Hindu calendar, whose months start at the new moon.</summary>
    /// <param name="year">The Gregorian year.</param>
    /// <param name="month">From 1 for Chaitra, in spring.</param>
    /// <param name="tithi">A thirtieth of the moon's round, from 2. The moon is full at the end of 15.</param>
    /// <param name="hour">The festival is on the first day that has reached the tithi by this hour.</param>
    public static LocalDate Hindu(int year, int month, int tithi, int hour)
    {
        double signStarts = Sky.SunReaches(Ayanamsa + 30 * (month - 1), year);
        double newMoon = Sky.MoonReaches(0, after: signStarts - Sky.DaysPerMonth);
        double tithiStarts = Sky.MoonReaches(12 * (tithi - 1), after: newMoon);
        return Sky.Date(tithiStarts, IndianOffset - hour).PlusDays(1);
    }

    /// <summary>The day, counted from dawn, of the first full moon from a date on.</summary>
    public static LocalDate FullMoon(LocalDate from, double offset) =>
        Sky.Date(Sky.MoonReaches(180, after: Sky.Time(from, Dawn, offset)), offset - Dawn);

    private static LocalDate Lunisolar(EastAsianLunisolarCalendar calendar, int year, int month, int day)
    {
        // .NET gives a leap month a number of its own, which moves those after it.
        int leap = calendar.GetLeapMonth(year);
        int place = leap > 0 && month >= leap ? month + 1 : month;
        return LocalDate.FromDateTime(calendar.ToDateTime(year, place, day, 0, 0, 0, 0));
    }
}
