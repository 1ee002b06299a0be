using NodaTime;
using static NodaTime.IsoDayOfWeek;
using static Wattcast.Series.Holidays.Feasts;
using static Wattcast.Series.Holidays.Observance;

namespace Wattcast.Series.Holidays;

/// <summary>National days off in East Asia.</summary>
internal static class EastAsia
{
    /// <summary>The State Council sets each year's breaks by decree. These are their usual shapes.</summary>
    public static IEnumerable<LocalDate> China(int year)
    {
        // A single day is joined to the nearest weekend, unless it is a Wednesday.
        static IEnumerable<LocalDate> Joined(LocalDate day) =>
            day.DayOfWeek switch
            {
                Tuesday => day.PlusDays(-1).Lasting(2),
                Thursday => day.Lasting(2),
                Saturday or Sunday => [day, day.Next(Monday)],
                _ => [day],
            };
        var labour = new LocalDate(year, 5, 1);
        var national = new LocalDate(year, 10, 1);
        LocalDate midAutumn = Chinese(year, 8, 15);
        LocalDate[] single = [new(year, 1, 1), .. When(year >= 2008, Qingming(year), Chinese(year, 5, 5))];
        return
        [
            .. single.SelectMany(Joined),
            .. Chinese(year, 1, 1).PlusDays(-1).Lasting(year >= 2024 ? 8 : 7),
            .. year >= 2020 ? labour.Lasting(5) : Joined(labour),
            // Mid-Autumn in the national week makes that a day longer.
            .. national.Lasting(midAutumn >= national ? 8 : 7),
            .. When(year >= 2008 && midAutumn < national, [.. Joined(midAutumn)]),
        ];
    }

    /// <summary>As the law has stood since 2007.</summary>
    public static IEnumerable<LocalDate> Japan(int year)
    {
        // Marine Day, Sports Day and Mountain Day made way for the Olympic Games, twice.
        IEnumerable<LocalDate> summer = year switch
        {
            2020 => Dates(year, (7, 23), (7, 24), (8, 10)),
            2021 => Dates(year, (7, 22), (7, 23), (8, 8)),
            _ => [NthMonday(year, 7, 3), NthMonday(year, 10, 2), .. When(year >= 2016, new LocalDate(year, 8, 11))],
        };
        LocalDate[] days =
        [
            .. Dates(year, (1, 1), (2, 11), (4, 29), (5, 3), (5, 4), (5, 5), (11, 3), (11, 23)),
            NthMonday(year, 1, 2),
            NthMonday(year, 9, 3),
            Sky.Date(Sky.SunReaches(0, year), offset: 9),
            Sky.Date(Sky.SunReaches(180, year), offset: 9),
            .. summer,
            // The emperor's birthday, and in the year between two emperors, the accession and the enthronement.
            .. year switch
            {
                < 2019 => Dates(year, (12, 23)),
                2019 => Dates(year, (5, 1), (10, 22)),
                _ => Dates(year, (2, 23)),
            },
        ];
        IEnumerable<LocalDate> between = days.Where(day => days.Contains(day.PlusDays(2)))
            .Select(day => day.PlusDays(1));
        return [.. MadeUp(days, Sundays), .. between];
    }

    public static IEnumerable<LocalDate> SouthKorea(int year)
    {
        // Each holiday, and the year since which it is made up for.
        (LocalDate Day, int Since)[] single =
        [
            (new(year, 5, 5), 2014),
            (new(year, 3, 1), 2021),
            (new(year, 8, 15), 2021),
            (new(year, 10, 3), 2021),
            (Korean(year, 4, 8), 2023),
            (new(year, 12, 25), 2023),
            .. When(year >= 2013, new LocalDate(year, 10, 9)).Select(day => (day, 2021)),
            .. When(year >= 2026, new LocalDate(year, 7, 17)).Select(day => (day, 2026)),
        ];
        // Seollal and Chuseok, each with a day on either side. Only a Sunday among them is made up for.
        LocalDate[] festivals =
        [
            .. Korean(year, 1, 1).PlusDays(-1).Lasting(3),
            .. Korean(year, 8, 15).PlusDays(-1).Lasting(3),
        ];
        return MadeUp(
            single.Where(one => year >= one.Since).Select(one => one.Day),
            others:
            [
                .. Dates(year, (1, 1), (5, 1), (6, 6)),
                .. single.Where(one => year < one.Since).Select(one => one.Day),
                .. year >= 2014 ? MadeUp(festivals, Sundays) : festivals,
            ]
        );
    }

    public static IEnumerable<LocalDate> Taiwan(int year)
    {
        LocalDate newYear = Chinese(year, 1, 1);
        LocalDate qingming = Qingming(year);
        var children = new LocalDate(year, 4, 4);
        if (children == qingming)
            children = children.PlusDays(children.DayOfWeek == Thursday ? 1 : -1);
        LocalDate[] single =
        [
            .. Dates(year, (1, 1), (2, 28), (5, 1), (10, 10)),
            .. When(year >= 2025, [.. Dates(year, (9, 28), (10, 25), (12, 25))]),
            children,
            qingming,
            Chinese(year, 5, 5),
            Chinese(year, 8, 15),
        ];
        return
        [
            .. single.SelectMany(day => WithNearestWorkday(day, Weekend.SaturdayAndSunday)),
            .. MadeUp([.. newYear.PlusDays(-1).Lasting(4), .. When(year >= 2026, newYear.PlusDays(-2))]),
        ];
    }
}
