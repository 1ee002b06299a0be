using System.Text.RegularExpressions;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// A unit as a file writes it. Values are multiplied by <paramref name="Scale"/> to be in <paramref name="Unit"/>.
/// </summary>
internal sealed partial record UnitText(LoadUnit Unit, double Scale = 1)
{
    /// <summary>The one unit that a text names. Of several, it is the one in brackets.</summary>
    public static UnitText? In(string text)
    {
        Match[] all = [.. Pattern().Matches(text).Cast<Match>()];
        Match[] bracketed = [.. all.Where(match => text.AsSpan(0, match.Index) is [.., '(' or '['])];
        return
            (bracketed.Length > 0 ? bracketed : all)
                .Where(match => !IsStrayLetter(match, text))
                .Select(From)
                .Distinct()
                .ToArray()
                is [var only]
            ? only
            : null;
    }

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
            + @"(?<hours>[ ·_-]?(?:hours?|stunden?|h))?)(?![A-Za-zÀ-ž/0-9])"
    )]
    private static partial Regex Pattern();
}
