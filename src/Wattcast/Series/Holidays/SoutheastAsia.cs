using NodaTime;
using static NodaTime.IsoDayOfWeek;
using static Wattcast.Series.Holidays.Feasts;
using static Wattcast.Series.Holidays.Observance;

namespace Wattcast.Series.Holidays;

/// <summary>National days off in Southeast Asia.</summary>
internal static class SoutheastAsia
{
    /// <summary>Joint leave is decreed each year. These are the days that it usually takes.</summary>
    public static IEnumerable<LocalDate> Indonesia(int year)
    {
        const int Offset = 7;
        var islamic = IslamicYear.InSoutheastAsia(year);
        double marchNewMoon = Sky.MoonReaches(0, after: Sky.Time(new(year, 3, 2), Noon, Offset));
        LocalDate[] bridged =
        [
            Chinese(year, 1, 1),
            Sky.Date(marchNewMoon, Offset), // Nyepi.
            FullMoon(new(year, 5, 6), Offset), // Vesak.
            Easter(year).PlusDays(39), // Ascension.
            .. islamic.EidAlAdha(),
        ];
        // Since 2023 each of those has one more day, on the side that makes the longer weekend.
        static LocalDate Beside(LocalDate day) =>
            day.DayOfWeek switch
            {
                Tuesday or Wednesday or Saturday => day.PlusDays(-1),
                Friday => day.Next(Monday),
                _ => day.PlusDays(1),
            };
        return
        [
            .. Dates(year, (1, 1), (8, 17), (12, 25)),
            .. When(year >= 2014, new LocalDate(year, 5, 1)),
            .. When(year >= 2017, new LocalDate(year, 6, 1)),
            .. bridged,
            .. When(year >= 2023, [.. bridged.Select(Beside)]),
            .. Dates(year, (12, 24)).Where(day => day.DayOfWeek is Monday or Thursday),
            .. Dates(year, (12, 26)).Where(day => day.DayOfWeek is Tuesday or Thursday or Friday),
            GoodFriday(year),
            .. islamic.NightJourney,
            // The week of travel home.
            .. islamic.EidAlFitr().SelectMany(day => day.PlusDays(-2).Lasting(7)),
            .. islamic.NewYear,
            .. islamic.ProphetsBirthday,
        ];
    }

    public static IEnumerable<LocalDate> Malaysia(int year)
    {
        var islamic = IslamicYear.InSoutheastAsia(year);
        return MadeUp(
            [
                .. Dates(year, (5, 1), (8, 31), (12, 25)),
                .. When(year >= 2010, new LocalDate(year, 9, 16)),
                // The king's birthday.
                .. When(year is >= 2017 and <= 2019, new LocalDate(year, 9, 9)),
                .. When(year >= 2020, NthMonday(year, 6, 1)),
                .. Chinese(year, 1, 1).Lasting(2),
                Vesak(year),
                Deepavali(year), // In every state but Sarawak.
                .. islamic.EidAlFitr(2),
                .. islamic.EidAlAdha(),
                .. islamic.NewYear,
                .. islamic.ProphetsBirthday,
            ],
            Sundays
        );
    }

    public static IEnumerable<LocalDate> Philippines(int year)
    {
        var islamic = IslamicYear.InSoutheastAsia(year);
        return
        [
            .. Dates(year, (1, 1), (4, 9), (5, 1), (6, 12), (8, 21), (11, 1), (11, 30), (12, 25), (12, 30), (12, 31)),
            .. When(year >= 2019, new LocalDate(year, 12, 8)),
            .. When(year >= 2012, Chinese(year, 1, 1)),
            .. Easter(year).PlusDays(-3).Lasting(3),
            NthMonday(year, 8, 5), // National Heroes Day.
            .. islamic.EidAlFitr(),
            .. islamic.EidAlAdha(),
        ];
    }

    public static IEnumerable<LocalDate> Singapore(int year)
    {
        var islamic = IslamicYear.InSoutheastAsia(year);
        return MadeUp(
            [
                .. Dates(year, (1, 1), (5, 1), (8, 9), (12, 25)),
                .. Chinese(year, 1, 1).Lasting(2),
                GoodFriday(year),
                Vesak(year),
                Deepavali(year),
                .. islamic.EidAlFitr(),
                .. islamic.EidAlAdha(),
            ],
            Sundays
        );
    }

    public static IEnumerable<LocalDate> Thailand(int year)
    {
        const int Offset = 7;
        // Songkran, the new year, gets one day more, however many of its three fall on a weekend.
        LocalDate[] songkran = [.. new LocalDate(year, 4, 13).Lasting(3)];
        bool losesADay = songkran.Any(day => day.IsOn(Weekend.SaturdayAndSunday));
        LocalDate afterSongkran = songkran[^1].PlusDays(1);
        if (afterSongkran.IsOn(Weekend.SaturdayAndSunday))
            afterSongkran = MondayFrom(afterSongkran);
        return MadeUp(
            [
                new(year - 1, 12, 31),
                .. Dates(year, (1, 1), (4, 6), (5, 1), (8, 12), (10, 23), (12, 5), (12, 10)),
                .. When(year >= 2017, [.. Dates(year, (7, 28), (10, 13))]),
                .. When(year >= 2019, new LocalDate(year, 6, 3)),
                .. When(year >= 2020, new LocalDate(year, 5, 4)),
                FullMoon(new(year, 2, 7), Offset), // Makha Bucha.
                FullMoon(new(year, 5, 6), Offset), // Visakha Bucha.
                FullMoon(new(year, 7, 4), Offset), // Asalha Bucha.
            ],
            others: [.. songkran, .. When(losesADay, afterSongkran), new(year, 12, 31)]
        );
    }

    /// <summary>Its lunar calendar is China's, an hour behind. That moves a month by a day about once in 24.</summary>
    public static IEnumerable<LocalDate> Vietnam(int year)
    {
        // National Day has a second day, on the side that is nearer to a weekend.
        var national = new LocalDate(year, 9, 2);
        LocalDate second = national.PlusDays(national.DayOfWeek is Monday or Thursday or Sunday ? 1 : -1);
        return MadeUp([
            .. Dates(year, (1, 1), (4, 30), (5, 1)),
            national,
            .. When(year >= 2021, second),
            .. Chinese(year, 1, 1).PlusDays(-1).Lasting(5), // Tet.
            .. When(year >= 2007, Chinese(year, 3, 10)), // The Hung Kings.
        ]);
    }

    private static LocalDate Vesak(int year) => Chinese(year, 4, 15);

    private static LocalDate Deepavali(int year) => Hindu(year, 7, 29, Dawn);
}
