using System.Globalization;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Names the weather of several stations: temperature, temperature_2, temperature_3 and so on.</summary>
internal static class Stations
{
    public const int Most = 100;

    // Such a column is about another's weather, and is not a further station's.
    private static readonly WordList Derived = new(
        """
        probability prob chance flag quality qc code source type gust* direction forecast* fcst predict* actual*
        observed lag* lead previous diff* delta squared std error wet
        """
    );
    private static readonly WordList Outdoors = new(
        "outdoor* outside aussen* ausen* exterieur* exterior buiten* ambient"
    );

    /// <param name="kind">One of <see cref="KnownInput.WeatherNames"/>.</param>
    /// <param name="station">From 1.</param>
    public static string Name(string kind, int station) =>
        station == 1 ? kind : FormattableString.Invariant($"{kind}_{station}");

    /// <summary>The reverse of <see cref="Name"/>, in any letter case. Null for any other name.</summary>
    public static (string Kind, int Station)? Parse(string name)
    {
        int station = int.TryParse(name.AsSpan(name.LastIndexOf('_') + 1), CultureInfo.InvariantCulture, out int number)
            ? number
            : 1;
        string? kind = KnownInput.WeatherNames.FirstOrDefault(known =>
            Name(known, station).Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        return kind is null || station is < 1 or > Most ? null : (kind, station);
    }

    /// <summary>
    /// Names the further columns of one kind of weather. A heading such as temperature_3 keeps its name, and the
    /// others take the free numbers from left to right.
    /// </summary>
    /// <param name="kind">Such as "temperature".</param>
    /// <param name="first">The column that has the plain name.</param>
    /// <param name="columns">Those that may hold weather.</param>
    /// <param name="headings">Of every column.</param>
    public static IEnumerable<(string Name, int Column)> After(
        string kind,
        int first,
        IEnumerable<int> columns,
        Label[] headings
    )
    {
        int[] alike = [.. columns.Where(column => column != first && WeatherNames.For(headings[column]) == kind)];
        (string Name, int Column)[] numbered =
        [
            .. from column in alike
            let station = Parse(headings[column].Text)?.Station
            where station > 1
            select (Name(kind, station.Value), column),
        ];
        // Beside a thermometer that is said to be outdoors, the others are likely to be indoors.
        bool saysOutdoors = alike.Append(first).Any(column => headings[column].Has(Outdoors));
        IEnumerable<int> others = alike
            .Except(numbered.Select(named => named.Column))
            .Where(column => !headings[column].Has(Derived) && (!saysOutdoors || headings[column].Has(Outdoors)));
        IEnumerable<string> free = Enumerable
            .Range(2, Most - 1)
            .Select(station => Name(kind, station))
            .Except(numbered.Select(named => named.Name));
        return numbered.DistinctBy(named => named.Name).Concat(free.Zip(others));
    }

    /// <summary>By number, and then by name, so that no order of rows changes it.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<T> stations, Func<T, string> name) =>
        stations
            .OrderBy(station => name(station).All(char.IsAsciiDigit) ? name(station).Length : int.MaxValue)
            .ThenBy(name, StringComparer.Ordinal);

    /// <summary>Says which station has which number.</summary>
    public static Notice Numbered(IReadOnlyList<string> names)
    {
        IEnumerable<string> numbered = names
            .Take(Wording.MostListed)
            .Select((name, index) => FormattableString.Invariant($"{index + 1} is {Wording.Quote(name)}"));
        return new(
            NoticeKind.Input,
            "weather_stations",
            $"The weather is from {Wording.Count(names.Count, "station")}: {string.Join(", ", numbered)}"
                + $"{(names.Count > Wording.MostListed ? " and so on" : "")}. A saved model needs the same ones.",
            [("stations", names)]
        );
    }
}
