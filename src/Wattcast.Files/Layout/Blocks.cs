namespace Wattcast.Files;

/// <summary>
/// Follows the titles and headers between a table's rows, which may start a block of another direction or quantity.
/// </summary>
internal sealed class Blocks
{
    private const int TitleRows = 2;

    // These speak of the file, and not of the energy.
    private static readonly WordList AboutTheFile = new(
        """
        exported_on exported_at exported_by exported_from export_date export_time data_export csv_export
        generated_on generated_at generated_by produced_by produced_on
        """
    );

    private readonly string[] header;
    private readonly int load;
    private readonly string first;
    private string? title;

    public Blocks(TableHead head, int load)
    {
        (header, this.load) = (head.Names, load);
        Current = first = Direction(header[load])
            ?? head.Preamble.TakeLast(TitleRows)
                .Reverse()
                .Select(row => Direction(string.Join(' ', row)))
                .FirstOrDefault(direction => direction is not null)
            ?? "";
    }

    /// <summary>What the block of the next row of data is called.</summary>
    public string Current { get; private set; }

    /// <summary>Takes in a row that holds no reading. False if it is the header with its columns moved.</summary>
    public bool TryPass(string[] row)
    {
        string heading = TableHead.Cell(row, load);
        if (heading.Equals(header[load], StringComparison.OrdinalIgnoreCase))
            (Current, title) = (Direction(heading) == "export" ? "export" : title ?? first, null);
        else if (header[load] != "" && row.Contains(header[load]) && row.Intersect(header).Count() > 1)
            return false;
        else if (
            row.Count(cell => cell != "") > 1
            && heading.Any(char.IsLetter)
            && (Direction(heading) ?? UnitText.In(heading)?.ToString()) is not null
        )
            Current = heading;
        else if (Direction(string.Join(' ', row)) is { } direction)
            Current = title = direction;
        return true;
    }

    /// <summary>A row of data ends the reach of a title over headers.</summary>
    public void Continue() => title = null;

    private static string? Direction(string text)
    {
        var label = new Label(new Label(text).Without(AboutTheFile));
        return label.Has(Words.Summary) && label.Tokens.Any(token => char.IsDigit(token[0])) ? null
            : label.Has(Words.Forecast) ? "forecast"
            : label.Has(Words.Export) ? "export"
            : label.Has(Words.Consumption) ? "consumption"
            : null;
    }
}
