using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Series;

namespace Wattcast.Cli.Terminal;

/// <summary>A converted table on a terminal: a line for each series.</summary>
internal sealed class ConvertView(bool isWritten)
{
    private readonly List<string[]> rows = [];

    public void Add(LoadSeries load) =>
        rows.Add([
            Words.WithUnit(load.Name, load.Unit),
            TimeText.Short(load.Grid.Zoned(0)),
            TimeText.Short(load.Grid.Zoned(load.Count - 1)),
            TimeText.Length(load.Step),
            Words.Fixed(load.Count, 0),
        ]);

    public IRenderable Draw() =>
        new Rows([
            Look.Table(["Series", "First", "Last", "Step", "Intervals"], rows, textColumns: 3),
            .. isWritten ? [] : new[] { Look.Remark("Add --out load.csv, or a pipe, to get the rows.") },
        ]);
}
