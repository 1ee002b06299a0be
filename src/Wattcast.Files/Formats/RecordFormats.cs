namespace Wattcast.Files;

/// <summary>Formats that are records with a fixed meaning, and not tables.</summary>
internal static class RecordFormats
{
    /// <summary>Reads the cells if they are in one of these formats. If not, no row has been taken.</summary>
    public static bool TryRead(
        CellReader cells,
        ReadOptions options,
        RawTable table,
        CancellationToken cancellationToken
    )
    {
        if (cells is EspiFeed feed)
            GreenButton.Read(feed, options, table, cancellationToken);
        else if (Nem12.Matches(cells))
            Nem12.Read(cells, options, table, cancellationToken);
        else
            return false;
        return true;
    }

    /// <summary>The series to fill, or null if another was asked for.</summary>
    public static RawSeries? Wanted(string name, ReadOptions options, RawTable table)
    {
        if (
            options.Load is null
            || options.Load.Equals("all", StringComparison.OrdinalIgnoreCase)
            || options.Load == name
        )
            return table.Named(name);
        table.PassOver(name);
        return null;
    }
}
