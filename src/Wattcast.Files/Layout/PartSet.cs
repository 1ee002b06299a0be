namespace Wattcast.Files;

/// <summary>
/// Sorts a table's rows into parts by their labels, with no allocation for labels that were seen before.
/// </summary>
internal sealed class PartSet(
    CellReader cells,
    TableHead head,
    TableColumns columns,
    ReadOptions options,
    RawTable table
)
{
    private const int MostParts = 2_000_000;

    private readonly int[] keys = [.. columns.Identity, .. columns.Channel];
    private readonly List<Part> parts = [];
    private readonly UnitText? preambleUnit = UnitIn(head.Preamble);
    private readonly Dictionary<string, Part[]>.AlternateLookup<ReadOnlySpan<char>> byKey = new Dictionary<
        string,
        Part[]
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private char[] buffer = new char[256];
    private string? latestKey;
    private Part[] latest = [];
    private string block = "";

    /// <summary>In order of first appearance. Blocks name their parts only if they differ.</summary>
    public IReadOnlyList<Part> All =>
        parts.All(part => part.Channel[^1] == parts[0].Channel[^1])
            ? [.. parts.Select(part => part with { Channel = part.Channel[..^1] })]
            : parts;

    public void StartBlock(string name) => (block, latestKey) = (name, null);

    /// <summary>One for each column of loads; none if the row was not asked for.</summary>
    public Part[] OfRow()
    {
        if (keys.Length == 0 && latestKey is not null)
            return latest;
        ReadOnlySpan<char> key = keys.Length == 1 && columns.IsTidy ? cells[keys[0]] : Key();
        if (latestKey is not null && key.SequenceEqual(latestKey))
            return latest;
        if (!byKey.TryGetValue(key, out latestKey, out Part[]? found))
        {
            latestKey = key.ToString();
            string plainKey = Label.WithPlainSpaces(latestKey);
            found = byKey.Dictionary.GetValueOrDefault(plainKey) ?? Start();
            byKey.Dictionary[plainKey] = found;
            byKey.Dictionary[latestKey] = found;
        }
        return latest = found;
    }

    private ReadOnlySpan<char> Key()
    {
        int length = 0;
        for (int key = 0; key <= keys.Length; key++)
        {
            ReadOnlySpan<char> label = key < keys.Length ? cells[keys[key]] : block;
            if (length + label.Length >= buffer.Length)
                Array.Resize(ref buffer, 2 * (length + label.Length));
            label.CopyTo(buffer.AsSpan(length));
            buffer[length += label.Length] = '\n';
            length++;
        }
        return buffer.AsSpan(0, length);
    }

    private Part[] Start()
    {
        string[] identity = Array.ConvertAll(columns.Identity, LabelIn),
            channel = [.. columns.Channel.Select(LabelIn), block];
        if (identity is [""] && columns.Names[columns.Identity[0]].Equals("series", StringComparison.OrdinalIgnoreCase))
            throw cells.Error("the row names no series. Fill the name in, or delete the row.");
        // Two names that differ only in an undecodable letter would be joined.
        if (Array.Find(identity, name => name.Contains('\uFFFD')) is { } spoilt)
            throw cells.Error($"the name {Wording.Quote(spoilt)} is not in UTF-8. Save the file as CSV in UTF-8.");
        if (parts.Count >= MostParts)
            throw cells.Error(
                $"the table is over the limit of {Wording.Count(MostParts, "series", "series")}. Split it by series."
            );

        string[] labels = [.. identity, .. channel];
        if (
            columns.OnlyRows is { } wanted
            && !labels.Contains(wanted)
            && !wanted.Split(TableColumns.LabelJoint).All(labels.Contains)
        )
        {
            foreach (string label in labels[..^1].Where(label => label != ""))
                table.PassOver(label);
            return [];
        }
        Part[] started = Array.ConvertAll(columns.Loads, column =>
        {
            UnitText? unit = UnitOf(column, channel);
            string heading = columns.SeriesIn(column);
            var rows = new RawSeries(heading, table.Store)
            {
                Unit = unit?.Unit,
                UnknownUnit = unit is null ? InPlaceOfUnit(column) : null,
            };
            return new Part(heading, identity, channel, rows) { Scale = unit?.Scale ?? 1 };
        });
        parts.AddRange(started);
        return started;
    }

    // A spreadsheet keeps a long number's digits if it is written ="0123".
    private string LabelIn(int column)
    {
        ReadOnlySpan<char> text = FormulaGuard.Remove(cells[column]);
        if (text is ['=', '"', .. var digits, '"'] && !columns.IsTidy)
            text = digits;
        return Label.WithPlainSpaces(text.ToString());
    }

    private string? InPlaceOfUnit(int column) =>
        columns.Unit >= 0 && !cells[columns.Unit].IsEmpty
            ? LabelIn(columns.Unit)
            : UnitText.Bracketed(columns.Names[column]);

    private UnitText? UnitOf(int column, string[] channel)
    {
        if (columns.IsTidy)
            return columns.Unit >= 0 ? null : UnitText.In(columns.Names[column]) ?? preambleUnit;
        string[] texts = [columns.Unit >= 0 ? LabelIn(columns.Unit) : "", block, columns.Names[column], .. channel];
        return texts.Select(UnitText.In).FirstOrDefault(unit => unit is not null)
            ?? (
                options.Unit is not null
                    ? null
                    : preambleUnit ?? (columns.Publisher.Unit is { } usual ? UnitText.In(usual) : null)
            );
    }

    // "Contracted power (kW),6" and "Total: 310 kWh" are figures, and say nothing of the table.
    private static UnitText? UnitIn(string[][] preamble) =>
        preamble
            .SelectMany(row =>
                row.Where(
                    (cell, at) =>
                        !TableHead.StartsWithDigit(TableHead.Cell(row, at + 1))
                        && !IsFigure(cell)
                        && (at == 0 || cell.Length > 4 || !TableHead.StartsWithDigit(row[at - 1]))
                )
            )
            .Select(UnitText.In)
            .Where(unit => unit is not null)
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    private static bool IsFigure(string cell)
    {
        string[] words = new Label(cell).Tokens;
        return words.Zip(words.Skip(1)).Any(pair => char.IsDigit(pair.First[0]) && UnitText.In(pair.Second) is not null)
            && !cell.Contains('(');
    }
}
