using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Finds the columns that may be the load, where the user names none.</summary>
internal sealed class LoadColumns(Headings headings, TableHead head, bool takesAll)
{
    /// <summary>Whether the only values are headed as export. A later block may yet hold the consumption.</summary>
    public bool StartsWithExport { get; private set; }

    public WattcastException NoConsumption() =>
        headings.Error(
            $"there is no column of consumption among {Wording.List(headings.Names)}. Name the right one with --load."
        );

    /// <param name="free">The columns that have no other use.</param>
    /// <param name="load">The one that is named load, or -1.</param>
    public int[] Among(int[] free, int load)
    {
        int[] numeric = Numeric(free);
        int[] loads = takesAll
            ? Array.FindAll(numeric, IsMeasured)
            : WithoutIdentifiers(Array.FindAll(numeric, MayBeLoad));
        if (load >= 0)
            loads = [.. loads, load];
        if (loads.Length == 0)
            loads = Array.FindAll(free, column => LoadRanks.Of(headings.Labels[column]) >= LoadRank.Quantity);
        if (loads.Length == 0)
            loads = Array.FindAll(numeric, column => LoadRanks.IsApparentLoad(headings.Labels[column]));
        if (loads.Length == 0)
        {
            loads = Array.FindAll(numeric, column => headings.Labels[column].Has(Words.Export));
            StartsWithExport = loads.Length == 1;
            if (!StartsWithExport)
                throw NoConsumption();
        }
        // Looking a heading up refuses one that comes twice.
        return
        [
            .. loads
                .Order()
                .Select(column => headings.Names[column] == "" ? column : headings.Find(headings.Names[column])),
        ];
    }

    /// <summary>One with no heading counts only if it stands alone.</summary>
    private int[] Numeric(int[] free)
    {
        int[] numeric = Array.FindAll(free, column =>
            headings.IsNumeric(column)
            && (headings.Names[column] != "" || headings.Cells(column).Any(cell => cell != ""))
        );
        return numeric.Length == 1 ? numeric : Array.FindAll(numeric, column => headings.Names[column] != "");
    }

    private bool IsMeasured(int column) =>
        !InputColumns.IsKnown(headings.Names[column]) && !headings.Labels[column].Is(Words.Bookkeeping);

    private bool IsSpare(int column) => head.HeaderLine == 0 && headings.Cells(column).All(cell => cell == "");

    private bool MayBeLoad(int column) =>
        LoadRanks.Of(headings.Labels[column]) != LoadRank.NotLoad && WeatherNames.For(headings.Labels[column]) is null;

    private int[] WithoutIdentifiers(int[] loads)
    {
        if (LoadRanks.AreNumbered([.. loads.Select(column => headings.Labels[column])]))
            return loads;
        int[] varying = Array.FindAll(loads, column =>
            !headings.IsUnexplained(column) || !MeterColumns.IsConstant(head, column) && !IsSpare(column)
        );
        return varying.Length > 0 ? varying : loads;
    }
}
