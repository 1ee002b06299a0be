using System.Globalization;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>What the header of a table of weather says.</summary>
internal static class WeatherHeadings
{
    public static readonly string Advice =
        $"Weather columns are named {string.Join(", ", KnownInput.WeatherNames)}, or the like.";

    private static readonly WordList Issue = new(
        "issued issue issuetime run runtime init initiali* reference_time reftime published created"
    );

    // Such a column is about the weather, and is not its amount.
    private static readonly WordList Aside = new(
        "probability prob chance flag quality qc code source type gust* direction"
    );

    /// <summary>The column that says when each row was forecast, or -1.</summary>
    public static int Issued(CellReader cells, TableHead head) =>
        Exact(cells, head, "issued")
        ?? Enumerable
            .Range(0, head.Names.Length)
            .FirstOrDefault(
                column =>
                    new Label(head.Names[column]).Has(Issue) && head.Cells(column).Any(StampColumns.LooksLikeTime),
                -1
            );

    /// <summary>For each input, the column with its very name, or else the first with a usual one.</summary>
    public static (string Name, int Column, bool IsFahrenheit)[] Weather(CellReader cells, TableHead head)
    {
        Label[] labels = Array.ConvertAll(head.Names, name => new Label(name));
        return
        [
            .. from name in KnownInput.WeatherNames
            let column = Exact(cells, head, name)
                ?? Array.FindIndex(labels, label => WeatherNames.For(label) == name && !label.Has(Aside))
            where column >= 0
            select (name, column, WeatherNames.IsFahrenheit(labels[column])),
        ];
    }

    /// <summary>Open-Meteo's downloads give the offset of their stamps above the header.</summary>
    public static DateTimeZone? Clock(TableHead head) =>
        head.Preamble is [var names, var values, ..]
        && Array.IndexOf(names, "utc_offset_seconds") is >= 0 and int column
        && int.TryParse(TableHead.Cell(values, column), CultureInfo.InvariantCulture, out int seconds)
        && seconds >= Offset.MinValue.Seconds
        && seconds <= Offset.MaxValue.Seconds
            ? DateTimeZone.ForOffset(Offset.FromSeconds(seconds))
            : null;

    private static int? Exact(CellReader cells, TableHead head, string name) =>
        head
            .Names.Index()
            .Where(column => column.Item.Equals(name, StringComparison.OrdinalIgnoreCase))
            .ToArray() switch
        {
            [] => null,
            [var only] => only.Index,
            _ => throw head.Error(cells, $"more than one column is named \"{name}\". Rename all but one."),
        };
}
