using NodaTime;
using Wattcast.Catalogue;

namespace Wattcast.Service.Web;

/// <summary>The boxes that a new series and the settings page both have.</summary>
internal static class SettingsFields
{
    public static Field Name(string? value) => new("name", "Name", value, "What people call it.");

    public static Field Zone(string? value) =>
        new("zone", "Time zone", value, "The site's, such as Europe/Berlin.")
        {
            Suggestions = DateTimeZoneProviders.Tzdb.Ids.Where(id => id.Contains('/') || id == "UTC"),
        };

    public static Field Horizon(string value) =>
        new("horizon", "Horizon", value, "How far ahead: 48h, 7d or tomorrow.")
        {
            IsRequired = true,
            Suggestions = ["24h", "48h", "tomorrow", "7d"],
        };

    public static Field Model(string value) =>
        new("model", "Model", value, "auto suits most sites. To compare tariffs, use response.")
        {
            IsRequired = true,
            Suggestions = ModelCatalogue.Entries.Select(entry => entry.Name),
        };

    public static Field List(string name, string label, string[]? items, string hint) =>
        new(name, label, string.Join('\n', items ?? []), hint) { IsList = true };

    public static Field Country(string? value) =>
        new(
            "country",
            "Public holidays",
            value,
            "A country or region, such as GB or DE-BY, or none. Default: the zone's."
        );
}
