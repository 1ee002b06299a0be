using NodaTime;
using static Wattcast.Series.Holidays.Feasts;
using static Wattcast.Series.Holidays.Observance;

namespace Wattcast.Series.Holidays;

/// <summary>National days off in South Asia.</summary>
internal static class SouthAsia
{
    /// <summary>Those of the central government. Each state adds its own.</summary>
    public static IEnumerable<LocalDate> India(int year)
    {
        var islamic = IslamicYear.InSouthAsia(year);
        return
        [
            .. Dates(year, (1, 26), (8, 15), (10, 2), (12, 25)),
            GoodFriday(year),
            Hindu(year, 11, 29, Midnight), // Maha Shivaratri.
            Hindu(year, 12, 15, Dusk).PlusDays(1), // Holi, the morning after the bonfires.
            Hindu(year, 1, 9, Noon), // Ram Navami.
            Hindu(year, 1, 13, Dawn), // Mahavir Jayanti.
            Hindu(year, 2, 15, Dawn), // Buddha Purnima.
            Hindu(year, 5, 23, Dawn), // Janmashtami.
            Hindu(year, 7, 10, Noon), // Dussehra.
            Hindu(year, 7, 30, Dusk), // Diwali.
            Hindu(year, 8, 15, Dawn), // Guru Nanak Jayanti.
            .. islamic.EidAlFitr(),
            .. islamic.EidAlAdha(),
            .. islamic.Ashura(),
            .. islamic.ProphetsBirthday,
        ];
    }

    public static IEnumerable<LocalDate> Pakistan(int year)
    {
        var islamic = IslamicYear.InSouthAsia(year);
        return
        [
            .. Dates(year, (2, 5), (3, 23), (5, 1), (8, 14), (12, 25)),
            .. When(year >= 2024, new LocalDate(year, 5, 28)),
            .. When(year is <= 2014 or >= 2022, new LocalDate(year, 11, 9)),
            .. islamic.EidAlFitr(3),
            .. islamic.EidAlAdha(3),
            .. islamic.Ashura(2),
            .. islamic.ProphetsBirthday,
        ];
    }
}
