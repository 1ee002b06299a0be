using System.Globalization;
using System.Text.Json.Nodes;

namespace Wattcast.Reports.Charts;

/// <summary>Values as plotly.js takes them.</summary>
internal static class Plot
{
    /// <summary>Plotly reads tags and %{fields} in its labels, and decodes these entities only afterwards.</summary>
    public static string Text(string text) =>
        Words.Printable(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("%{", "&#37;{");

    /// <summary>
    /// A label cut in the middle, since names often differ at the end, so that it leaves a phone room for the chart.
    /// </summary>
    public static string Name(string name) => Text(name.Length <= 44 ? name : Whole($"{name[..20]}…{name[^23..]}"));

    /// <summary>To six figures. A missing value is a gap.</summary>
    public static JsonArray Numbers(IEnumerable<double> values) =>
        [
            .. values.Select(value =>
                double.IsFinite(value)
                    ? JsonValue.Create(
                        double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    )
                    : null
            ),
        ];

    // A cut may split a surrogate pair, which JSON cannot hold.
    private static string Whole(string text) => string.Concat(text.EnumerateRunes());
}
