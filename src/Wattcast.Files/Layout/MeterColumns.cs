using System.Text.RegularExpressions;

namespace Wattcast.Files;

/// <summary>Finds columns of whole numbers that name a meter, where no heading says so.</summary>
/// <param name="head">The table's first rows.</param>
/// <param name="times">Its columns of times.</param>
internal sealed partial class MeterColumns(TableHead head, IReadOnlyCollection<int> times)
{
    // A load or a register is seldom this long, and never so often the same.
    private const int DigitsOfCode = 8;
    private const int RowsForEachCode = 4;

    // A load may stay the same for fewer rows than this.
    private const int FewestConstant = 6;

    // The repeated autumn hour leaves a few rows with the same time and meter.
    private const double MostlyDistinct = 0.95;

    /// <summary>Whether a column has one number throughout, as an account or a channel does and no load.</summary>
    public static bool IsConstant(TableHead head, int column) =>
        head.Rows.Length >= FewestConstant
        && head.Cells(column).Distinct().Take(2).ToArray() is [var only]
        && (only.AsSpan().ContainsAnyInRange('1', '9') || only.StartsWith("00", StringComparison.Ordinal));

    /// <summary>Whether a cell is a long number as a spreadsheet shows and saves it, such as 1.70001E+12.</summary>
    public static bool IsRoundedCode(string cell) =>
        cell.Contains("E+", StringComparison.Ordinal) && RoundedCode().IsMatch(cell);

    /// <summary>Whether a cell is a long code that a program took for an amount: rounded, or ending in ".0".</summary>
    public static bool IsSpoiltCode(string cell) =>
        IsRoundedCode(cell)
        || cell is [.. { Length: >= DigitsOfCode } digits, '.' or ',', '0'] && digits.All(char.IsAsciiDigit);

    /// <summary>Long codes that repeat, or else the column that best tells apart rows with the same time.</summary>
    /// <param name="candidates">Columns whose headings do not say what they are.</param>
    /// <param name="labels">Those that are known to tell rows apart.</param>
    public int[] Among(int[] candidates, int[] labels)
    {
        int[] whole = Array.FindAll(candidates, column => head.Cells(column).All(IsWhole));
        int[] codes = Array.FindAll(whole, IsCode);
        if (whole.Length == 0 || Divide([.. labels, .. codes]))
            return codes;
        // Each meter comes at most times, so there are about as many meters as rows for a time.
        int mostAtOnce = head.Rows.CountBy(row => Key(row, times)).Max(count => count.Value);
        IEnumerable<int> dividing = whole
            .Where(column => Kinds(column) <= 2 * mostAtOnce && Divide([.. labels, .. codes, column]))
            .OrderBy(Kinds);
        return [.. codes, .. dividing.Take(1)];
    }

    private static bool IsWhole(string cell) => cell != "" && cell.All(char.IsAsciiDigit) || IsSpoiltCode(cell);

    // Spreadsheets round from twelve digits on.
    [GeneratedRegex(@"^[1-9]([.,][0-9]{1,5})?E\+(1[1-9]|[23][0-9])$")]
    private static partial Regex RoundedCode();

    private static string Key(string[] row, IEnumerable<int> columns) =>
        string.Join('\n', columns.Select(column => TableHead.Cell(row, column)));

    private int Kinds(int column) => head.Cells(column).Distinct().Count();

    private bool IsCode(int column) =>
        head.Cells(column).All(cell => cell.Length >= DigitsOfCode || IsRoundedCode(cell))
        && Kinds(column) * RowsForEachCode <= head.Rows.Length;

    // A row that is given twice says nothing either way.
    private bool Divide(int[] columns)
    {
        int distinct = head.Rows.DistinctBy(row => Key(row, times.Concat(columns))).Count();
        return distinct >= MostlyDistinct * head.Rows.DistinctBy(row => string.Join('\n', row)).Count();
    }
}
