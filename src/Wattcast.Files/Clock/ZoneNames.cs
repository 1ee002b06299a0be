using System.Text.RegularExpressions;
using NodaTime;

namespace Wattcast.Files;

/// <summary>Abbreviations of zones, in stamps and in headings.</summary>
internal static partial class ZoneNames
{
    // Hours ahead of UTC. Where there is no clear favourite, the site's zone has to choose.
    private static readonly Dictionary<string, double[]>.AlternateLookup<ReadOnlySpan<char>> Hours = new (
        string Names,
        double[] Hours
    )[]
    {
        ("Z UTC GMT WET", [0]),
        ("BST WEST CET MEZ WAT", [1]),
        ("CEST MESZ EET SAST CAT", [2]),
        ("EEST MSK EAT TRT", [3]),
        ("PKT", [5]),
        ("AWST SGT HKT", [8]),
        ("JST KST", [9]),
        ("ACST", [9.5]),
        ("AEST", [10]),
        ("ACDT", [10.5]),
        ("AEDT", [11]),
        ("NZST", [12]),
        ("NZDT", [13]),
        ("NDT", [-2.5]),
        ("NST", [-3.5]),
        ("ADT BRT", [-3]),
        ("EDT", [-4]),
        ("EST CDT", [-5]),
        ("MDT", [-6]),
        ("MST PDT", [-7]),
        ("PST AKDT", [-8]),
        ("AKST", [-9]),
        ("HST", [-10]),
        ("IDT", [3]),
        ("CST", [-6, 8, 9.5]),
        ("IST", [5.5, 1, 2]),
        ("AST", [-4, 3]),
    }
        .SelectMany(row => row.Names.Split(' ').Select(name => KeyValuePair.Create(name, row.Hours)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    // In a heading these mean the local clock, summer time included.
    private static readonly (string Words, string Zone)[] Regions =
    [
        ("cet cest mez mesz", "Europe/Berlin"),
        ("eet eest", "Europe/Athens"),
        ("wet", "Europe/Lisbon"),
        ("bst", "Europe/London"),
        ("ept edt", "America/New_York"),
        ("cpt cdt", "America/Chicago"),
        ("mpt mdt", "America/Denver"),
        ("ppt pdt", "America/Los_Angeles"),
        ("aedt", "Australia/Sydney"),
        ("nzdt", "Pacific/Auckland"),
    ];

    public static bool IsKnown(ReadOnlySpan<char> name) => Hours.ContainsKey(name);

    /// <summary>False if the name has several meanings and the site's zone picks none.</summary>
    public static bool TryOffset(ReadOnlySpan<char> name, DateTimeZone? site, out int offset)
    {
        offset = 0;
        if (!Hours.TryGetValue(name, out double[]? meanings))
            return false;
        double nearest = double.MaxValue;
        double here = site is null
            ? 0
            : site.GetUtcOffset(NodaConstants.UnixEpoch + Duration.FromDays(18_262)).Seconds / 3600.0;
        foreach (double hours in meanings)
        {
            if (Math.Abs(hours - here) < nearest)
                (nearest, offset) = (Math.Abs(hours - here), (int)(hours * 3600));
        }
        // Australia has used EST for its own east coast, and the Philippines use PST.
        if (here >= 8 && meanings is [-5 or -8] && name.EndsWith("ST", StringComparison.OrdinalIgnoreCase))
            offset = (meanings[0] == -5 ? 10 : 8) * 3600;
        return meanings.Length == 1 || site is not null && nearest <= 2;
    }

    /// <summary>The clock that a heading such as "Time (CET/CEST)" or "Start UTC+1" names.</summary>
    public static DateTimeZone? InHeading(string heading, DateTimeZone? site)
    {
        if (
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(ZoneId().Match(heading).Value) is { } named
            && named.Id.Contains('/')
        )
            return named;
        var words = new TimeWords(heading);
        if (Array.Find(Regions, region => words.Has(region.Words)).Zone is { } id)
            return DateTimeZoneProviders.Tzdb[id];
        if (Shifted().Match(heading) is { Success: true } match && StampText.TryZone(match.Value, site, out int shift))
            return DateTimeZone.ForOffset(Offset.FromSeconds(shift));
        foreach (string word in words.Words)
        {
            if (word.Length > 1 && TryOffset(word, site, out int offset))
                return DateTimeZone.ForOffset(Offset.FromSeconds(offset));
        }
        return null;
    }

    [GeneratedRegex("[A-Z][A-Za-z]+(/[A-Z][A-Za-z_-]+)+")]
    private static partial Regex ZoneId();

    [GeneratedRegex(@"(UTC|GMT) ?[+-]\d\d?(:?\d\d)?", RegexOptions.IgnoreCase)]
    private static partial Regex Shifted();
}
