using System.Globalization;
using System.Text.RegularExpressions;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>A table whose dates have no year, with the user's written in. It moves on at each New Year.</summary>
internal sealed partial class YearlessRows(CellReader inner, int[] columns, int firstYear)
    : CellReader(inner.Name, inner.Format)
{
    // Times come early in a row, and searching every column of a wide table is slow.
    private const int ColumnsSearched = 8;
    private const int RowsForEachLabel = 10;

    private readonly string[] dated = new string[columns.Length];
    private readonly (int First, int Second)[] previous = new (int, int)[columns.Length];
    private readonly int[] years = Array.ConvertAll(columns, _ => firstYear);
    private readonly int[] labels = LabelColumns(inner.Sample, columns);
    private (string Date, string Labels)? opening;

    public override char? Separator => inner.Separator;

    /// <summary>Null unless most rows have a day and a month, and none of those a whole date.</summary>
    /// <exception cref="WattcastException">They do, and no year was given.</exception>
    public static YearlessRows? Of(CellReader cells, int? year)
    {
        string[][] rows = [.. cells.Sample.Where(row => row.Any(cell => TableHead.StartsWithDigit(cell)))];
        int[] columns =
        [
            .. Enumerable
                .Range(0, ColumnsSearched)
                .Where(column => rows.Count(row => IsYearless(TableHead.Cell(row, column))) * 2 > rows.Length),
        ];
        if (columns is not [int first, ..])
            return null;
        var (index, example) = cells.Sample.Index().First(row => IsYearless(TableHead.Cell(row.Item, first)));
        bool isHeadedAsTime = cells.Sample.Take(index).Any(row => new TimeWords(TableHead.Cell(row, first)).IsTime);
        if (example.Any(StampColumns.LooksLikeDate) || first > 0 && !isHeadedAsTime && !example[first].Contains(':'))
            return null;
        return year is { } given
            ? new(cells, columns, given) { DecimalMark = cells.DecimalMark }
            : throw new WattcastException(
                $"{cells.Name}, line {Wording.Number(index + 1)}: {Wording.Quote(example[first])} has no year, "
                    + "so its day of the week is unknown. Give the year of the first row, as in --year 2025."
            );
    }

    public override void Dispose() => inner.Dispose();

    protected override int ReadRow()
    {
        if (!inner.Next())
            return -1;
        if (StartsAnotherMeter())
        {
            Array.Fill(years, firstYear);
            Array.Clear(previous);
        }
        for (int slot = 0; slot < columns.Length; slot++)
            dated[slot] = WithYear(inner[columns[slot]].ToString(), slot);
        return inner.Count;
    }

    protected override ReadOnlySpan<char> Cell(int column) =>
        Array.IndexOf(columns, column) is >= 0 and int slot ? dated[slot] : inner[column];

    private static bool IsYearless(string cell) =>
        DayAndMonth().Match(cell) is { Success: true } match && StampColumns.LooksLikeDate(Written(match, 2000));

    // Those that seldom change from one row to the next, and hold no amounts.
    private static int[] LabelColumns(IReadOnlyList<string[]> sample, int[] dates)
    {
        string[][] rows = [.. sample.Where(row => IsYearless(TableHead.Cell(row, dates[0])))];
        bool IsLabel(int column)
        {
            string[] cells = Array.ConvertAll(rows, row => TableHead.Cell(row, column));
            int changes = cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second);
            return changes * RowsForEachLabel < rows.Length
                && !cells.Any(cell =>
                    cell == "0" || TableHead.StartsWithDigit(cell) && cell.AsSpan().ContainsAny('.', ',')
                );
        }
        return [.. Enumerable.Range(0, ColumnsSearched).Except(dates).Where(IsLabel)];
    }

    private static string Written(Match match, int year) =>
        match.Result("${first}${mark}${second}${mark}" + Wording.Number(year) + " ${time}");

    private static int Number(Group field) =>
        int.TryParse(field.ValueSpan, CultureInfo.InvariantCulture, out int number)
            ? number
            : TimeWords.Month(field.ValueSpan);

    // From late December to January, whether the day or the month comes first.
    private static bool IsNewYear((int First, int Second) before, (int First, int Second) after) =>
        before is (12, > 12) && after.First == 1 || before is (> 12, 12) && after.Second == 1;

    /// <summary>Whether the table's first date comes again under other labels, which is no new year.</summary>
    private bool StartsAnotherMeter()
    {
        ReadOnlySpan<char> date = inner[columns[0]];
        if (opening is { } known ? !date.SequenceEqual(known.Date) : !IsYearless(date.ToString()))
            return false;
        string label = string.Join('\n', labels.Select(column => inner[column].ToString()));
        opening ??= (date.ToString(), label);
        return label != opening.Value.Labels;
    }

    private string WithYear(string cell, int slot)
    {
        if (DayAndMonth().Match(cell) is not { Success: true } match)
            return cell;
        (int, int) date = (Number(match.Groups["first"]), Number(match.Groups["second"]));
        if (IsNewYear(previous[slot], date))
            years[slot]++;
        else if (IsNewYear(date, previous[slot]))
            years[slot]--;
        previous[slot] = date;
        return Written(match, years[slot]).TrimEnd();
    }

    // With no time after it, 8.01 is a number and 8-9 a range of hours.
    [GeneratedRegex(
        @"^(?![0-9]+[-. ][0-9]+$)(?<first>[0-9]{1,2}|\p{L}{3,10})(?<mark>[-/. ])(?<second>[0-9]{1,2}|\p{L}{3,10})\.?"
            + @"(,?\s+(?<time>[0-9]{1,2}:[0-9]{2}.*))?$"
    )]
    private static partial Regex DayAndMonth();
}
