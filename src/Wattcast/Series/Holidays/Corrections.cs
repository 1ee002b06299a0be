using NodaTime;
using static NodaTime.IsoDayOfWeek;
using static Wattcast.Series.Holidays.Feasts;
using static Wattcast.Series.Holidays.Observance;

namespace Wattcast.Series.Holidays;

/// <summary>Mends the PublicHoliday package's days where they are wrong or out of date.</summary>
internal static class Corrections
{
    // The rules here hold from this year on. Earlier years stay as the package has them.
    private const int FirstYear = 2010;

    /// <param name="code">A country or region of the package.</param>
    /// <param name="year">The Gregorian year.</param>
    /// <param name="packaged">The package's days for that year.</param>
    public static IEnumerable<LocalDate> Apply(string code, int year, IEnumerable<LocalDate> packaged) =>
        code switch
        {
            "BR" when year >= 2024 => packaged.Append(new(year, 11, 20)),
            "IT" when year >= 2026 => packaged.Append(new(year, 10, 4)),
            // Reformation Day came to the north with its 500th anniversary.
            "DE-HB" or "DE-HH" or "DE-NI" or "DE-SH" when year < 2017 => packaged.Except(Dates(year, (10, 31))),
            "JP" when year >= FirstYear => EastAsia.Japan(year),
            "KZ" when year >= FirstYear => Kazakhstan(year),
            "AU-VIC" when year >= FirstYear => Victoria(year),
            "AU-ACT" when year >= FirstYear => CapitalTerritory(year),
            _ => packaged,
        };

    private static IEnumerable<LocalDate> Kazakhstan(int year) =>
        MadeUp(
            [
                .. Dates(year, (1, 1), (1, 2), (3, 8), (3, 21), (3, 22), (3, 23), (5, 1), (5, 9), (7, 6), (12, 16)),
                .. When(year >= 2013, new LocalDate(year, 5, 7)),
                .. When(year >= 2022, new LocalDate(year, 10, 25)),
                .. When(year is >= 2012 and <= 2021, new LocalDate(year, 12, 1)),
                .. When(year <= 2021, new LocalDate(year, 12, 17)),
                // Constitution Day.
                .. When(year <= 2025, new LocalDate(year, 8, 30)),
                .. When(year >= 2027, new LocalDate(year, 3, 15)),
            ],
            others: [new(year, 1, 7), .. new IslamicYear(year).EidAlAdha()]
        );

    private static IEnumerable<LocalDate> Victoria(int year)
    {
        // The football final is on the last Saturday of September, unless the season runs late.
        LocalDate final = year switch
        {
            2015 or 2016 => LocalDate.FromYearMonthWeekAndDay(year, 10, 1, Saturday),
            2020 => new(year, 10, 24),
            _ => LocalDate.FromYearMonthWeekAndDay(year, 9, 5, Saturday),
        };
        LocalDate melbourneCup = LocalDate.FromYearMonthWeekAndDay(year, 11, 1, Tuesday);
        return [.. SoutheastAustralia(year), .. When(year >= 2015, final.PlusDays(-1)), melbourneCup];
    }

    private static IEnumerable<LocalDate> CapitalTerritory(int year)
    {
        var anzac = new LocalDate(year, 4, 25);
        bool isMadeUp = anzac.DayOfWeek == Sunday || (anzac.DayOfWeek == Saturday && year >= 2020);
        return
        [
            .. SoutheastAustralia(year),
            .. When(isMadeUp, MondayFrom(anzac)),
            // Reconciliation Day took the place of Family and Community Day.
            year >= 2018
                ? MondayFrom(new(year, 5, 27))
                : NthMonday(year, 9, 5),
            NthMonday(year, 10, 1), // Labour Day.
        ];
    }

    private static IEnumerable<LocalDate> SoutheastAustralia(int year) =>
        [
            .. MadeUp(Dates(year, (1, 1), (1, 26), (12, 25), (12, 26))),
            NthMonday(year, 3, 2), // Labour Day in Victoria, and Canberra Day.
            .. GoodFriday(year).Lasting(4),
            new(year, 4, 25),
            NthMonday(year, 6, 2), // The monarch's birthday.
            .. When(year == 2022, new LocalDate(year, 9, 22)), // Mourning for the queen.
        ];
}
