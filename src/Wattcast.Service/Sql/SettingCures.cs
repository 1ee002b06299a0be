using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>The cures that name a series' setting, where the command line's name a flag.</summary>
internal static class SettingCures
{
    public static Notice Add(Notice notice) => For(notice.Code) is { } cure ? notice with { Cure = cure } : notice;

    private static string? For(string code) =>
        code switch
        {
            "country_guessed" => "Set the series' country for a region or another country, or to none.",
            "no_holidays" => "Set the series' country, or list its closed days.",
            "weekend_of_country" or "weekend_from_readings" => "Set the series' weekend to name other days.",
            _ => null,
        };
}
