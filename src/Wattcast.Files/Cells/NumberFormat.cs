using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// How one table writes its numbers. If its first rows hold only whole numbers, the first other one settles it.
/// </summary>
internal sealed partial class NumberFormat
{
    private const string Cure = "Add --decimal point or --decimal comma.";

    private readonly CellReader table;
    private DecimalMark? mark;

    // Some cell is a number only with this mark, so the other would refuse that one instead.
    private bool isProven;

    private NumberFormat(CellReader table) => (this.table, mark) = (table, table.DecimalMark);

    /// <summary>Null while there have been only whole numbers. Once it is set it stays.</summary>
    public DecimalMark? Mark => mark;

    /// <summary>What was decided and why; null while there have been only whole numbers.</summary>
    public string? Decision { get; private set; }

    /// <summary>How many cells so far were infinite, and so read as missing.</summary>
    public int InfiniteCells { get; private set; }

    /// <param name="cells">A sample of those that are to be read as numbers.</param>
    /// <param name="table">Where they are from.</param>
    /// <exception cref="WattcastException">Nothing tells a decimal mark from a thousands mark.</exception>
    public static NumberFormat Detect(IEnumerable<string> cells, CellReader table)
    {
        var format = new NumberFormat(table);
        if (table.DecimalMark is { } given)
            format.Settle(given, "as --decimal says");
        else
            format.Weigh([.. cells]);
        return format;
    }

    /// <summary>
    /// Reads a finite number, or NaN for a missing one. False for other text, and for a number with the other decimal
    /// mark.
    /// </summary>
    /// <exception cref="WattcastException">It is the first with a mark, and that could be either kind.</exception>
    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (mark is null && text.ContainsAny('.', ','))
            Weigh([text.ToString()]);
        if (text is [.., > '9'] && NumberText.IsInfinite(text))
            InfiniteCells++;
        return NumberText.TryParse(text, mark ?? DecimalMark.Point, out value)
            || table.Separator is null && NumberText.TryParse(text, out value);
    }

    /// <summary>As <see cref="TryParse"/>, on any thread. False too for a cell that would settle or count something.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseUsual(ReadOnlySpan<char> text, DecimalMark? mark, out double value) =>
        NumberText.TryParse(text, mark ?? DecimalMark.Point, out value)
        && (mark is not null || !text.ContainsAny('.', ','))
        && !(double.IsNaN(value) && NumberText.IsInfinite(text));

    /// <summary>As <see cref="TryParse"/>, and true and false are 1 and 0.</summary>
    public bool TryParseOrFlag(ReadOnlySpan<char> text, out double value) =>
        TryParse(text, out value) || NumberText.TryFlag(text, out value);

    /// <summary>Why a cell was not read, and the cure, to follow its quoted text.</summary>
    public string Explain(ReadOnlySpan<char> text) =>
        Shown(text) is { } other && mark is { } own && other != own
            ? $"has a decimal {Word(other)}, and the table was read with a decimal {Word(own)}. "
                + (isProven ? "Write all numbers in one way." : $"Correct the cell, or add --decimal {Word(other)}.")
            : $"is not a number. Write it like {(mark == DecimalMark.Comma ? "1234,5" : "1234.5")}, "
                + "or leave the cell empty.";

    private static string Word(DecimalMark mark) => mark == DecimalMark.Point ? "point" : "comma";

    /// <summary>The only mark with which a cell is a number.</summary>
    private static DecimalMark? Shown(ReadOnlySpan<char> cell) =>
        (
            NumberText.TryParse(cell, DecimalMark.Point, out _),
            NumberText.TryParse(cell, DecimalMark.Comma, out _)
        ) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => null,
        };

    [GeneratedRegex(@"^[0-9]{1,2}\.[0-9]{2}(\.[0-9]{2,4}\b|$)")]
    private static partial Regex DottedTime();

    private void Weigh(string[] cells)
    {
        string[] points = Array.FindAll(cells, cell => Shown(cell) == DecimalMark.Point);
        string[] commas = Array.FindAll(cells, cell => Shown(cell) == DecimalMark.Comma);
        isProven = points.Length + commas.Length > 0;
        // A workbook's own numbers have a point whatever its text cells have.
        if (commas.Length > (table.Separator is null ? 0 : points.Length))
            Settle(DecimalMark.Comma, $"as in {Wording.Quote(commas[0])}");
        else if (
            points.Length > 0
            && (table.Separator is not null || !Array.Exists(cells, cell => cell.Contains(',') && IsOpen(cell)))
        )
            Settle(DecimalMark.Point, $"as in {Wording.Quote(points[0])}");
        else if (Array.Find(cells, IsOpen) is { } open)
            Infer(open, cells);

        static bool IsOpen(string cell) =>
            NumberText.TryParse(cell, DecimalMark.Point, out double one)
            && NumberText.TryParse(cell, DecimalMark.Comma, out double other)
            && !one.Equals(other);
    }

    /// <summary>Every number with a mark is like 1.234, or like 1,234.</summary>
    private void Infer(string open, string[] cells)
    {
        var (seen, other) = open.Contains('.')
            ? (DecimalMark.Point, DecimalMark.Comma)
            : (DecimalMark.Comma, DecimalMark.Point);
        string[] all = [.. table.Sample.SelectMany(row => row)];
        string[] telling =
        [
            .. all.Where(cell => Shown(cell) is not null && !DottedTime().IsMatch(cell))
                .DistinctBy(cell => Shown(cell)),
        ];
        int[] wholeDigits =
        [
            .. cells.Where(cell => cell is not ("" or "0") && cell.All(char.IsAsciiDigit)).Select(cell => cell.Length),
        ];
        bool hasDottedDates = Array.Exists(all, DottedTime().IsMatch);
        if (table.Separator == ',' && seen == DecimalMark.Point)
            Settle(seen, "since commas separate the cells");
        else if (table.Separator is not null && telling is [string example])
            Settle(Shown(example)!.Value, $"as in {Wording.Quote(example)} elsewhere in the table");
        else if (wholeDigits.Length > 0 && wholeDigits.All(digits => digits == 3))
            Settle(other, $"since {Wording.Quote(open)} is among whole numbers in the hundreds");
        else if (table.Separator == ';' && seen == DecimalMark.Comma)
            Settle(seen, "since semicolons separate the cells");
        else if (!hasDottedDates && (table.Separator == ',' || table.Separator != ';' && seen == DecimalMark.Point))
            Settle(DecimalMark.Point, "as is usual with this format and these dates");
        else
            throw new WattcastException(
                $"{table.Name}: the mark in {Wording.Quote(open)} could set off decimals or thousands. {Cure}"
            );
    }

    private void Settle(DecimalMark found, string why) =>
        (mark, Decision) = (found, $"Numbers have a decimal {Word(found)}, {why}.");
}
