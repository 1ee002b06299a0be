using NodaTime;
using static NodaTime.IsoDayOfWeek;

namespace Wattcast.Series;

/// <summary>A weekend, with a notice if it is an assumption that a user would not expect.</summary>
internal sealed record WeekendChoice(Weekend Days, params IReadOnlyList<Notice> Notices);

/// <summary>How a series' weekend is settled. A history settles it from its own readings, so none can leak.</summary>
internal sealed record WeekendRule
{
    private static readonly LocalDate SaudiChange = new(2013, 6, 29);
    private static readonly LocalDate EmiratesChange = new(2022, 1, 1);

    /// <summary>Saturday and Sunday, for a series that has no site.</summary>
    public static WeekendRule Unset { get; } = new();

    /// <summary>The days that the user named. They hold even for a model that was trained with others.</summary>
    public Weekend? Named { get; init; }

    /// <summary>Whether the country and the readings settle it.</summary>
    public bool IsInferred { get; private init; }

    private string? Country { get; init; }

    /// <summary>The country's weekend, unless the readings clearly show another.</summary>
    /// <param name="load">Its zone tells the country, if none is named.</param>
    /// <param name="country">Such as "SA" or "DE-BY".</param>
    public static WeekendRule Inferred(LoadSeries load, string? country) =>
        new() { IsInferred = true, Country = country ?? (load.IsZoneGuessed ? null : Countries.At(load.Zone)) };

    /// <summary>The weekend on a date, whatever the readings show.</summary>
    public Weekend Usual(LocalDate date) => Named ?? OfCountry(Country, date);

    public WeekendChoice Choose(History history)
    {
        Weekend usual = Usual(history.Grid.Clock(history.Count).Date);
        if (!IsInferred)
            return new(usual);
        if (WeekendFinder.Find(history.Readings, history.Grid) is { } found && found != usual)
            return Assumed(found, "weekend_from_readings", "since the load is clearly lower then, week after week");
        return usual == Weekend.SaturdayAndSunday
            ? new(usual)
            : Assumed(usual, "weekend_of_country", $"as is usual in {Country}");
    }

    private static Weekend OfCountry(string? country, LocalDate date) =>
        country switch
        {
            "SA" when date < SaudiChange => Weekend.Of(Thursday, Friday),
            "AE" when date < EmiratesChange => Weekend.Of(Friday, Saturday),
            "BH" or "IQ" or "JO" or "KW" or "OM" or "PS" or "QA" or "SA" or "SY" or "YE" => Weekend.Of(
                Friday,
                Saturday
            ),
            "BD" or "DZ" or "EG" or "IL" or "LY" or "MV" or "SD" => Weekend.Of(Friday, Saturday),
            "AF" => Weekend.Of(Thursday, Friday),
            "DJ" or "IR" or "SO" => Weekend.Of(Friday),
            "BN" => Weekend.Of(Friday, Sunday),
            "NP" => Weekend.Of(Saturday),
            _ => Weekend.SaturdayAndSunday,
        };

    private static WeekendChoice Assumed(Weekend weekend, string code, string reason)
    {
        string message = $"The weekend is taken to be {string.Join(" and ", weekend.Days)}, {reason}.";
        return new(weekend, new Notice(NoticeKind.Assumed, code, message, [("weekend", weekend)]));
    }
}
