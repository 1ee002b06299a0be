using NodaTime;
using static NodaTime.IsoDayOfWeek;
using static Wattcast.Series.Holidays.Feasts;
using static Wattcast.Series.Holidays.Observance;

namespace Wattcast.Series.Holidays;

/// <summary>National days off in South America.</summary>
internal static class SouthAmerica
{
    public static IEnumerable<LocalDate> Argentina(int year)
    {
        static LocalDate Moved(LocalDate day) =>
            day.DayOfWeek switch
            {
                Tuesday or Wednesday => day.Previous(Monday),
                Thursday or Friday => day.Next(Monday),
                _ => day,
            };
        LocalDate[] movable =
        [
            .. Dates(year, (8, 17), (10, 12)),
            .. When(year >= 2010, new LocalDate(year, 11, 20)),
            .. When(year >= 2016, new LocalDate(year, 6, 17)),
        ];
        return
        [
            .. Dates(year, (1, 1), (3, 24), (4, 2), (5, 1), (5, 25), (6, 20), (7, 9), (12, 8), (12, 25)),
            .. movable.Select(Moved),
            .. When(year >= 2011, [.. Easter(year).PlusDays(-48).Lasting(2)]), // Carnival.
            GoodFriday(year),
        ];
    }

    public static IEnumerable<LocalDate> Chile(int year)
    {
        static LocalDate Moved(LocalDate day) =>
            day.DayOfWeek switch
            {
                Tuesday or Wednesday or Thursday => day.Previous(Monday),
                Friday => day.Next(Monday),
                _ => day,
            };
        var reformation = new LocalDate(year, 10, 31);
        reformation = reformation.DayOfWeek switch
        {
            Tuesday => reformation.Previous(Friday),
            Wednesday => reformation.Next(Friday),
            _ => reformation,
        };
        // The day of the indigenous peoples is the solstice, but for its first year.
        LocalDate solstice = year == 2021 ? new(year, 6, 21) : Sky.Date(Sky.SunReaches(90, year), offset: -4);
        return
        [
            .. Dates(year, (1, 1), (5, 1), (5, 21), (7, 16), (8, 15), (9, 18), (9, 19), (11, 1), (12, 8), (12, 25)),
            .. Dates(year, (6, 29), (10, 12)).Select(Moved),
            // A lone working day between the September holidays and a weekend is off too.
            .. Dates(year, (9, 17)).Where(day => day.DayOfWeek is Monday or Friday),
            .. Dates(year, (9, 20)).Where(day => day.DayOfWeek is Friday),
            .. GoodFriday(year).Lasting(2),
            .. When(year >= 2008, reformation),
            .. When(year >= 2021, solstice),
        ];
    }

    public static IEnumerable<LocalDate> Colombia(int year)
    {
        LocalDate easter = Easter(year);
        LocalDate[] movable =
        [
            .. Dates(year, (1, 6), (3, 19), (6, 29), (8, 15), (10, 12), (11, 1), (11, 11)),
            .. When(year >= 2026, new LocalDate(year, 7, 9)),
            easter.PlusDays(39), // Ascension.
            easter.PlusDays(60), // Corpus Christi.
            easter.PlusDays(68), // Sacred Heart.
        ];
        return
        [
            .. Dates(year, (1, 1), (5, 1), (7, 20), (8, 7), (12, 8), (12, 25)),
            .. easter.PlusDays(-3).Lasting(2),
            .. movable.Select(MondayFrom),
        ];
    }
}
