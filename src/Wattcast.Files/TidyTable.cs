using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Writes a table's series so that reading them back gives the same series.</summary>
internal sealed class TidyTable(LoadTable table)
{
    private readonly bool isNamed = table.Names is not ["load"];

    public IEnumerable<TableColumn> Columns =>
        [
            TableColumn.Time("time"),
            .. isNamed ? [TableColumn.Text("series")] : Array.Empty<TableColumn>(),
            TableColumn.Exact("load"),
            .. table.HasUnits ? [TableColumn.Text("unit")] : Array.Empty<TableColumn>(),
            .. table.Inputs.Select(TableColumn.Exact),
        ];

    /// <summary>Rows after the last load carry the inputs' future values.</summary>
    public static int Rows(LoadSeries load) =>
        load.Inputs.Select(input => Array.FindLastIndex(input.Values, double.IsFinite) + 1).Append(load.Count).Max();

    public void Write(TableWriter writer, LoadSeries load, CancellationToken cancellationToken)
    {
        KnownInput?[] inputs =
        [
            .. table.Inputs.Select(name => load.Inputs.FirstOrDefault(input => input.Name == name)),
        ];
        for (int index = 0, rows = Rows(load); index < rows; index++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            writer.Time(load.TimeAt(index));
            if (isNamed)
                writer.Text(load.Name);
            writer.Number(index < load.Count ? load.Values[index] : double.NaN);
            if (table.HasUnits)
                writer.Text(load.Unit.Symbol);
            foreach (KnownInput? input in inputs)
                writer.Number(input?[index] ?? double.NaN);
            writer.EndRow();
        }
    }
}
