using NodaTime;
using static NodaTime.IsoDayOfWeek;
using static Wattcast.Series.Holidays.Feasts;
using static Wattcast.Series.Holidays.Observance;

namespace Wattcast.Series.Holidays;

/// <summary>National days off in the Middle East and Africa.</summary>
internal static class MiddleEastAndAfrica
{
    public static IEnumerable<LocalDate> Emirates(int year)
    {
        var islamic = new IslamicYear(year);
        return
        [
            .. Dates(year, (1, 1), (12, 2), (12, 3)),
            // Commemoration Day.
            .. When(year is >= 2015 and <= 2018, new LocalDate(year, 11, 30)),
            .. When(year is >= 2019 and <= 2023, new LocalDate(year, 12, 1)),
            .. islamic.EidAlFitr(3),
            .. islamic.Arafat,
            .. islamic.EidAlAdha(3),
            .. islamic.NewYear,
            .. islamic.ProphetsBirthday,
        ];
    }

    public static IEnumerable<LocalDate> SaudiArabia(int year)
    {
        var islamic = new IslamicYear(year);
        Weekend weekend = year <= 2012 ? Weekend.Of(Thursday, Friday) : Weekend.Of(Friday, Saturday);
        LocalDate[] national = [new(year, 9, 23), .. When(year >= 2022, new LocalDate(year, 2, 22))];
        return
        [
            .. national.SelectMany(day => WithNearestWorkday(day, weekend)),
            .. MadeUp([.. islamic.EndOfRamadan(4), .. islamic.Arafat, .. islamic.EidAlAdha(3)], weekend),
        ];
    }

    public static IEnumerable<LocalDate> Egypt(int year)
    {
        // Since the middle of 2020, one in midweek is taken on the Thursday.
        LocalDate Moved(LocalDate day) =>
            day >= new LocalDate(2020, 6, 1) && day.DayOfWeek <= Wednesday ? day.Next(Thursday) : day;
        var islamic = new IslamicYear(year);
        LocalDate[] movable =
        [
            .. Dates(year, (4, 25), (5, 1), (7, 23), (10, 6)),
            .. When(year >= 2009, new LocalDate(year, 1, 25)),
            .. When(year >= 2014, new LocalDate(year, 6, 30)),
            .. islamic.NewYear,
        ];
        return
        [
            .. movable.Select(Moved),
            new(year, 1, 7),
            OrthodoxEaster(year).PlusDays(1), // Sham el-Nessim.
            .. islamic.EndOfRamadan(),
            .. islamic.EidAlFitr(3),
            .. islamic.Arafat,
            .. islamic.EidAlAdha(3),
            .. islamic.ProphetsBirthday,
        ];
    }

    public static IEnumerable<LocalDate> Israel(int year)
    {
        // Independence Day moves so that neither it nor Remembrance Day, its eve, touches the Sabbath.
        LocalDate independence = Hebrew(year, 2, 5);
        return
        [
            Hebrew(year, 1, 15), // The first and last days of Passover.
            Hebrew(year, 1, 21),
            independence.DayOfWeek switch
            {
                Friday or Saturday => independence.Previous(Thursday),
                Monday when year >= 2004 => independence.PlusDays(1),
                _ => independence,
            },
            Hebrew(year, 3, 6), // Shavuot.
            .. Hebrew(year, 7, 1).Lasting(2), // Rosh Hashanah.
            Hebrew(year, 7, 10), // Yom Kippur.
            Hebrew(year, 7, 15), // Sukkot.
            Hebrew(year, 7, 22), // Simchat Torah.
        ];
    }

    public static IEnumerable<LocalDate> Nigeria(int year)
    {
        var islamic = new IslamicYear(year);
        return MadeUp([
            .. Dates(year, (1, 1), (5, 1), (10, 1), (12, 25), (12, 26)),
            year >= 2019 ? new LocalDate(year, 6, 12) : new LocalDate(year, 5, 29), // Democracy Day.
            GoodFriday(year),
            Easter(year).PlusDays(1),
            .. islamic.EidAlFitr(2),
            .. islamic.EidAlAdha(2),
            .. islamic.ProphetsBirthday,
        ]);
    }
}
