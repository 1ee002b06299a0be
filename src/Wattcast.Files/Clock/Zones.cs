using NodaTime;
using NodaTime.TimeZones;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The zones of the tz database.</summary>
internal static class Zones
{
    // Where several zones fit a file, the first of these that does is taken. Each is a populous user of its clock
    // rules.
    private static readonly string[] Preferred =
    [
        "Europe/Berlin",
        "Europe/London",
        "Europe/Athens",
        "America/New_York",
        "America/Chicago",
        "America/Denver",
        "America/Los_Angeles",
        "Australia/Sydney",
        "Australia/Adelaide",
        "Pacific/Auckland",
        "America/Halifax",
        "America/Anchorage",
        "America/St_Johns",
        "America/Sao_Paulo",
        "America/Mexico_City",
        "America/Santiago",
        "America/Havana",
        "Africa/Cairo",
        "Africa/Casablanca",
        "Europe/Moscow",
        "Europe/Istanbul",
        "Asia/Jerusalem",
        "Asia/Tehran",
        "Atlantic/Azores",
    ];

    /// <summary>Inhabited places' zones, the likeliest first.</summary>
    public static IEnumerable<DateTimeZone> ByPreference()
    {
        TzdbDateTimeZoneSource source = TzdbDateTimeZoneSource.Default;
        IEnumerable<string> places = source
            .ZoneLocations!.Select(place => source.CanonicalIdMap[place.ZoneId])
            .Order(StringComparer.Ordinal);
        return Preferred
            .Union(places.Where(id => !id.StartsWith("Antarctica/", StringComparison.Ordinal)))
            .Select(id => DateTimeZoneProviders.Tzdb[id]);
    }

    /// <summary>The zone with a name such as Europe/Berlin or UTC+01, in any letter case.</summary>
    /// <exception cref="OptionException">There is none.</exception>
    public static DateTimeZone Find(string id)
    {
        IDateTimeZoneProvider zones = DateTimeZoneProviders.Tzdb;
        string wanted = id.Trim().Replace(' ', '_');
        string spelt = zones.Ids.FirstOrDefault(known => known.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? wanted.ToUpperInvariant();
        if (zones.GetZoneOrNull(spelt) is { } zone)
            return zone;

        string city = City(wanted);
        string[] near =
        [
            .. zones
                .Ids.Where(known => known.Contains('/') && !known.StartsWith("Etc/", StringComparison.Ordinal))
                .Select(known => (Id: known, Edits: Edits(city, City(known))))
                .Where(match => match.Edits <= city.Length / 3)
                .GroupBy(match => match.Edits, match => match.Id)
                .MinBy(matches => matches.Key)
                ?.Take(3)
                ?? [],
        ];
        throw new OptionException(
            $"{Wording.Quote(id)} is not a time zone. "
                + (
                    near.Length > 0
                        ? $"Did you mean {string.Join(" or ", near)}?"
                        : "Use a name from the tz database, such as Europe/Berlin, America/New_York or UTC, "
                            + "or a fixed offset such as UTC+01."
                )
        );
    }

    private static string City(string id) => id[(id.LastIndexOf('/') + 1)..].ToUpperInvariant();

    // Levenshtein's distance.
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int at = 1; at <= to.Length; at++)
                (diagonal, row[at]) = (
                    row[at],
                    Math.Min(Math.Min(row[at], row[at - 1]) + 1, diagonal + (letter == to[at - 1] ? 0 : 1))
                );
        }
        return row[^1];
    }
}
