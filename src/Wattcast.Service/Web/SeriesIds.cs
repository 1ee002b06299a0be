using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Wattcast.Service.Web;

/// <summary>Ids for series that a file names.</summary>
internal static partial class SeriesIds
{
    private const int Longest = 80;
    private const int MarkLength = 6;

    // The tool runs without the system's Unicode tables, so it cannot take a letter apart.
    private const string Accented =
        "àáâãäåçèéêëìíîïñòóôõöùúûüýÿāăąćĉċčďēĕėęěĝğġģĥĩīĭįĵķĺļľńņňōŏőŕŗřśŝşšţťũūŭůűųŵŷźżžøłđı";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuuyyaaaccccdeeeeegggghiiiijklllnnnooorrrssssttuuuuuuwyzzzoldi";

    /// <summary>One for each name. Where two would be the same, both get a mark that follows from their name.</summary>
    public static string[] For(IReadOnlyList<string> names)
    {
        string[] ids = [.. names.Select(For)];
        return [.. ids.Select((id, index) => ids.Count(other => other == id) > 1 ? Marked(id, names[index]) : id)];
    }

    /// <summary>Letters lose their accents. A name that loses whole letters gets a mark too.</summary>
    public static string For(string name)
    {
        string plain = string.Concat(Accents().Replace(name, "").Select(Unaccented)).Replace("ß", "ss");
        string id = NotInId().Replace(plain, "-").Trim('-', '.', '_');
        id = id.Length == 0 ? "series" : id[..Math.Min(id.Length, Longest)];
        bool losesLetters = plain.EnumerateRunes().Any(rune => !rune.IsAscii && Rune.IsLetterOrDigit(rune));
        return losesLetters ? Marked(id, name) : id;
    }

    private static char Unaccented(char letter)
    {
        int place = Accented.IndexOf(char.ToLowerInvariant(letter));
        return place < 0 ? letter
            : char.IsUpper(letter) ? char.ToUpperInvariant(Plain[place])
            : Plain[place];
    }

    private static string Marked(string id, string name) =>
        $"{id}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..MarkLength]}";

    [GeneratedRegex(@"\p{Mn}")]
    private static partial Regex Accents();

    [GeneratedRegex("[^A-Za-z0-9._]+")]
    private static partial Regex NotInId();
}
