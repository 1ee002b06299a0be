using System.Text.RegularExpressions;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// A unit as a file writes it. Values are multiplied by <paramref name="Scale"/> to be in <paramref name="Unit"/>.
/// </summary>
internal sealed partial record UnitText(LoadUnit Unit, double Scale = 1)
{
    private const double JoulesInWattHour = 3600;

    /// <summary>The one unit that a text names. Of several, it is the one in brackets.</summary>
    public static UnitText? In(string text)
    {
        Match[] all = [.. Pattern().Matches(text).Cast<Match>()];
        Match[] bracketed = [.. all.Where(match => text.AsSpan(0, match.Index) is [.., '(' or '['])];
        return (bracketed.Length > 0 ? bracketed : all)
                .Where(match => !IsStrayLetter(match, text))
                .Select(From)
                .Distinct()
                .ToArray()
                is [var only]
                ? only
            : all.Length == 0 ? InVoltAmperes(text) ?? InJoules(text)
            : null;
    }

    /// <summary>The unit of a cell such as "1.2 kW", as dashboards write them, and the length of its number.</summary>
    public static (UnitText Unit, int Digits)? After(string cell)
    {
        if (Suffix().Match(cell) is not { Success: true } match)
            return null;
        // A dashboard scales each value by itself, so here a small m is milli.
        bool isMilli = match.Value[0] == 'm';
        var unit = LoadUnit.Parse(isMilli ? match.Value[1..] : match.Value);
        return (new(unit, isMilli ? 1e-3 : 1), match.Index);
    }

    /// <summary>What stands in a heading where a unit would, such as the A of "Load (A)".</summary>
    public static string? Bracketed(string heading) =>
        ShortBracket().Match(heading) is { Success: true } match ? match.Value : null;

    private static UnitText? InVoltAmperes(string text) =>
        VoltAmperes().Match(text) is { Success: true } match ? new(LoadUnit.Parse(match.Value)) : null;

    private static UnitText? InJoules(string text) =>
        Joules().Match(text) is not { Success: true } match
            ? null
            : char.ToUpperInvariant(match.Value[0]) switch
            {
                'K' => new(LoadUnit.Parse("Wh"), 1000 / JoulesInWattHour),
                'M' => new(LoadUnit.Parse("kWh"), 1000 / JoulesInWattHour),
                'G' => new(LoadUnit.Parse("MWh"), 1000 / JoulesInWattHour),
                _ => new(LoadUnit.Parse("Wh"), 1 / JoulesInWattHour),
            };

    // As in "12 W Main St".
    private static bool IsStrayLetter(Match match, string text) =>
        match.Length == 1 && match.Index + 1 < text.Length && text[match.Index + 1] is not (')' or ']');

    private static UnitText From(Match match)
    {
        int power =
            match.Groups["prefix"].Value.ToUpperInvariant() switch
            {
                "" => 0,
                ['K', ..] => 3,
                ['M', ..] => 6,
                ['G', ..] => 9,
                _ => 12,
            }
            + match.Groups["times"].Value switch
            {
                "万" => 4,
                "千" => 3,
                _ => 0,
            };
        int thousands = Math.Min(3, power / 3);
        string symbol =
            (thousands == 0 ? "W" : "kMG"[thousands - 1] + "W") + (match.Groups["hours"].Success ? "h" : "");
        return new(LoadUnit.Parse(symbol), NumberText.PowersOfTen[power - 3 * thousands]);
    }

    [GeneratedRegex(
        @"(?:(?<![A-Za-zÀ-ž/])|(?<=[a-z]{3})(?=[kKM]W))"
            + @"(?i:(?<times>[万千])?(?:(?<prefix>kilo|mega|giga|[kmg]|t(?=wh))[ _-]?)?w(?:atts?)?"
            + @"(?<hours>[ ·_-]?(?:hours?|stunden?|hr?s?))?)(?![A-Za-zÀ-ž0-9])"
            // Energy may be given for each interval, or share its column with reactive energy. Any other ratio is no load.
            + @"(?!/(?!(?i:[km]?varh?)\b|(?<=[hH]/)(?i:hh|half|interval|period|day|[0-9]+ ?min)))"
    )]
    private static partial Regex Pattern();

    [GeneratedRegex(@"(?<=^-?[0-9][0-9.,]*\s?)[mkMG]?Wh?$")]
    private static partial Regex Suffix();

    // A lone VA may be a place.
    [GeneratedRegex(@"(?<![\p{L}/])(?i:[km]vah?|vah)(?![\p{L}/])|(?<=[(\[])VA(?=[)\]])")]
    private static partial Regex VoltAmperes();

    // A lone J may be a day, as in "J-1".
    [GeneratedRegex(@"(?<!\p{L})(?:[kMG]J|(?i:(?:kilo|mega|giga)?joules?))(?![\p{L}/])|(?<=^|[(\[_])J(?=$|[)\]])")]
    private static partial Regex Joules();

    [GeneratedRegex(@"(?<=[(\[])\p{L}[^\s()\[\]]{0,4}(?=[)\]])")]
    private static partial Regex ShortBracket();
}
