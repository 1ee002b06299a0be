using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Reads the rows under a header into parts, past any titles, repeated headers and footers.</summary>
internal sealed class TableRows
{
    private const int MostStatuses = 1000;

    private readonly CellReader cells;
    private readonly RawTable table;
    private readonly TableColumns columns;
    private readonly StampColumns stamps;
    private readonly NumberFormat numbers;
    private readonly PartSet parts;
    private readonly Blocks blocks;
    private readonly int[] inputSlots;
    private readonly int[] values;
    private readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> voids = new Dictionary<
        string,
        bool
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private int textRows;
    private int voided;

    public TableRows(
        CellReader cells,
        TableHead head,
        TableColumns columns,
        StampColumns stamps,
        ReadOptions options,
        RawTable table
    )
    {
        (this.cells, this.columns, this.stamps, this.table) = (cells, columns, stamps, table);
        inputSlots = [.. columns.Inputs.Select(input => table.InputSlot(input.Name))];
        values = columns.Slots?.Columns ?? columns.Loads;
        numbers = NumberFormat.Detect(
            values.Concat(columns.Inputs.Select(input => input.Column)).SelectMany(head.Cells),
            cells
        );
        parts = new(cells, head, columns, options, table);
        blocks = new(head, columns.Loads[0]);
        parts.StartBlock(blocks.Current);
    }

    public IReadOnlyList<Part> Read(CancellationToken cancellationToken)
    {
        while (cells.Next())
        {
            cancellationToken.ThrowIfCancellationRequested();
            ReadRow();
        }
        if (numbers.Decision is { } marks)
            table.Decide("numbers", marks);
        if (textRows > 0)
            table.Decide(
                "layout",
                $"Passed over {Wording.Count(textRows, "row")} of titles, repeated headers, totals or notes."
            );
        if (voided > 0)
            table.Note(
                new(
                    NoticeKind.Gap,
                    "rows_void",
                    $"Left out {Wording.Count(voided, "row")} whose status says that there was no reading.",
                    [("count", voided)]
                )
            );
        if (numbers.InfiniteCells > 0)
            table.Note(LoadSeries.InfiniteValues(numbers.InfiniteCells));
        return parts.All;
    }

    private void ReadRow()
    {
        int line = table.Lines.Number(cells.Line);
        bool hasStamp = stamps.TryRead(cells, out Stamp stamp);
        if (!hasStamp && (cells.IsBlankFrom(0) || TryPassText()))
            return;
        blocks.Continue();
        Part[] ofRow = parts.OfRow();
        bool isVoid = columns.Statuses.Length > 0 && ofRow.Length > 0 && IsVoid();
        for (int slot = 0; slot < ofRow.Length; slot++)
        {
            Part part = ofRow[slot];
            if (part.Rows.Fault is not null)
                continue;
            string? fault =
                !hasStamp ? stamps.Explain(cells)
                : !cells.IsBlankFrom(columns.Names.Length) ? TooManyCells()
                : columns.Slots is { } day ? TakeDay(part, day, stamp, line, isVoid)
                : Take(part, columns.Loads[slot], stamp, line, isVoid);
            if (fault is not null)
                part.Rows.Fault = $"{cells.Place}: {fault}";
        }
    }

    /// <summary>Passes over a row with no time, unless it looks like a reading whose time is spoilt.</summary>
    private bool TryPassText()
    {
        string[] row = [.. Enumerable.Range(0, cells.Count).Select(column => cells[column].ToString())];
        string[] times = [.. stamps.Columns.Select(column => TableHead.Cell(row, column))];
        bool hasValue = values.Any(column =>
            TableHead.Cell(row, column) is var cell
            && cell != columns.Names[column]
            && TableHead.StartsWithDigit(cell)
            && !cell.Any(char.IsLetter)
            && !StampColumns.LooksLikeTime(cell)
        );
        var first = new Label(Array.Find(row, cell => cell != "") ?? "");
        bool isFigure =
            !times.Any(time => TableHead.StartsWithDigit(time))
            && (
                row.Any(cell => new Label(cell).Has(Words.Summary))
                || first.Has(Words.Bookkeeping)
                || first.Has(Words.Identity)
            );
        if (hasValue && !isFigure || columns.IsTidy && TableHead.StartsWithDigit(times[0]))
            return false;
        if (!hasValue && !blocks.TryPass(row))
            throw cells.Error(
                "the header is repeated with its columns in another order. Split the file there, and name both parts."
            );
        parts.StartBlock(blocks.Current);
        textRows++;
        return true;
    }

    private bool IsVoid()
    {
        foreach (int column in columns.Statuses)
        {
            if (!voids.TryGetValue(cells[column], out bool isVoid))
            {
                var status = new Label(cells[column].ToString());
                isVoid = status.Has(Words.NoReading) && !status.Has(Words.Repaired) || status.Is(Words.Forecast);
                if (voids.Dictionary.Count < MostStatuses)
                    voids.Dictionary.Add(status.Text, isVoid);
            }
            if (isVoid)
            {
                voided++;
                return true;
            }
        }
        return false;
    }

    /// <summary>Adds the row to a part, or says what is wrong with it.</summary>
    private string? Take(Part part, int column, Stamp stamp, int line, bool isVoid)
    {
        double load = double.NaN;
        if (!isVoid && !numbers.TryParse(cells[column], out load))
            return NotANumber(column);
        part.Rows.Add(stamp, line, load * part.Scale);
        for (int slot = 0; slot < inputSlots.Length; slot++)
        {
            var input = columns.Inputs[slot];
            if (!numbers.TryParseOrFlag(cells[input.Column], out double value))
                return NotANumber(input.Column);
            part.Rows.SetInput(inputSlots[slot], input.IsFahrenheit ? (value - 32) / 1.8 : value);
        }
        return columns.Unit < 0 || !columns.IsTidy || double.IsNaN(load)
            ? null
            : TakeUnit(part.Rows, cells[columns.Unit]);
    }

    private string? TakeDay(Part part, DaySlots day, Stamp date, int line, bool isVoid)
    {
        for (int slot = 0; slot < day.Columns.Length && !isVoid; slot++)
        {
            if (!numbers.TryParse(cells[day.Columns[slot]], out double load))
                return NotANumber(day.Columns[slot]);
            // Spare columns for the repeated hour are empty on most days. The last number shows how long a period is.
            if (!double.IsNaN(load) || day.AreNumbered && day.Starts[slot] + day.Step == TimeGrid.SecondsPerDay)
                part.Rows.Add(
                    day.AreNumbered ? date.Period(slot + 1) : date.At(day.Starts[slot]),
                    line,
                    load * part.Scale
                );
        }
        return null;
    }

    private static string? TakeUnit(RawSeries series, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.Equals(series.Unit?.Symbol, StringComparison.OrdinalIgnoreCase))
            return null;
        if (series.Unit is not null)
            return $"the unit changes from {series.Unit} to {Wording.Quote(text)}. Give the whole series in one unit.";
        series.Unit = LoadUnit.Find(text.ToString());
        return series.Unit is null
            ? $"{Wording.Quote(text)} is not a unit of load. Use one such as kW, MW, kWh or MWh."
            : null;
    }

    private string TooManyCells() =>
        $"the row has {Wording.Count(cells.Count, "cell")} and the header has {Wording.Number(columns.Names.Length)}. "
        + "Write numbers like 1234.5, and put quotation marks around text that holds the separator.";

    private string NotANumber(int column) =>
        $"{Wording.Quote(cells[column])} in column {Wording.Quote(columns.Names[column])} "
        + $"{numbers.Explain(cells[column])}";
}
