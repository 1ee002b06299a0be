using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>A column that is known ahead of time, and the name of its input.</summary>
internal readonly record struct InputColumn(int Column, string Name, bool IsFahrenheit)
{
    public double InOurUnit(double value) => IsFahrenheit ? (value - 32) / 1.8 : value;
}

/// <summary>Finds the columns that are known ahead of time: weather, holidays, and those that the user names.</summary>
/// <param name="headings">Of the table.</param>
/// <param name="free">The columns that hold no times.</param>
internal sealed class InputColumns(Headings headings, int[] free)
{
    private static readonly string[] Known = [.. KnownInput.WeatherNames, KnownInput.Holiday, KnownInput.Price];

    public static bool IsKnown(string name) => Known.Contains(name, StringComparer.OrdinalIgnoreCase);

    public InputColumn[] All(ReadOptions options)
    {
        (string Name, int Column)[] further =
        [
            .. from kind in KnownInput.WeatherNames
            let first = Find(kind)
            where first >= 0
            from named in Stations.After(kind, first, free.Where(HasNumbers), headings.Labels)
            select named,
        ];
        int ColumnOf(string name) =>
            Find(name) is >= 0 and int column
                ? column
                : further.Where(named => named.Name == name).Select(named => named.Column).FirstOrDefault(-1);
        IEnumerable<string> usual = Known
            .Where(name => name != KnownInput.Price)
            .Concat(further.Select(named => named.Name));
        // A model that knows a column by its heading comes first, so that the column keeps that name.
        return
        [
            .. options
                .ExtraInputs.Concat(options.Inputs ?? usual)
                .Select(name => (Column: ColumnOf(name), Name: name.Trim()))
                .Where(input => free.Contains(input.Column))
                .DistinctBy(input => input.Column)
                .OrderBy(input => input.Column)
                .Select(input => Describe(input.Column, input.Name)),
        ];
    }

    private InputColumn Describe(int column, string name)
    {
        bool isKnown = Stations.Parse(name) is not null || IsKnown(name);
        return isKnown
            ? new(column, name.ToLowerInvariant(), WeatherNames.IsFahrenheit(headings.Labels[column]))
            : new(column, headings.Names[column], false);
    }

    private bool HasNumbers(int column) => headings.IsNumeric(column) && headings.Cells(column).Any(cell => cell != "");

    /// <summary>The column with this heading, or else with a usual one for this input; -1 if there is none.</summary>
    public int Find(string name) =>
        headings.Find(name) is >= 0 and int exact
            ? exact
            : free.FirstOrDefault(
                column =>
                    Known.Contains(name)
                    && WeatherNames.For(headings.Labels[column]) == name
                    && headings.IsNumeric(column),
                -1
            );
}
