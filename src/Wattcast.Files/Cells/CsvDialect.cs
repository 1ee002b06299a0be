using System.Text.RegularExpressions;

namespace Wattcast.Files;

/// <summary>How a text separates its cells.</summary>
/// <param name="Separator">Between cells, once a line is rewritten.</param>
/// <param name="IsWrapped">Excel took each line for one cell, and put it in quotes.</param>
/// <param name="IsSpaced">Runs of spaces separate cells.</param>
internal sealed partial record CsvDialect(char Separator, bool IsWrapped = false, bool IsSpaced = false)
{
    // Of those that split equally many lines evenly, the first is taken: a comma may be a decimal mark, and a tab never
    // is.
    private const string Separators = "\t;|,^~";

    public bool IsPlain => !IsWrapped && !IsSpaced;

    /// <summary>The dialect, and how many letters a "sep=" line takes up.</summary>
    public static (CsvDialect Dialect, int Declared) Of(ReadOnlySpan<char> start, bool isWhole)
    {
        if (Declaration().Match(start[..Math.Min(start.Length, 64)].ToString()) is { Success: true } declared)
            return (new(declared.Groups[1].Value[0]), declared.Length);
        List<string> lines = [];
        foreach (ReadOnlySpan<char> line in start.EnumerateLines())
        {
            if (!line.IsWhiteSpace() && lines.Count < CellReader.SampleRows)
                lines.Add(line.ToString());
        }
        if (!isWhole && lines.Count > 1)
            lines.RemoveAt(lines.Count - 1);

        if (lines.Count(line => Unwrap(line) != line) * 2 > lines.Count && Best([.. lines.Select(Unwrap)]) is { } inner)
            return (new(inner, IsWrapped: true), 0);
        if (Best(lines) is { } plain && (plain != ',' || !lines.TrueForAll(IsSpacedWithDecimalCommas)))
            return (new(plain), 0);
        var spaced = new CsvDialect('\t', IsSpaced: true);
        return (
            lines.Exists(line => line.Any(char.IsAsciiDigit)) && Best([.. lines.Select(spaced.Rewrite)]) is not null
                ? spaced
                : new(','),
            0
        );
    }

    public string Rewrite(string line) =>
        IsWrapped ? Unwrap(line) : Gap().Replace(line.Trim(), gap => gap.Value[0] == '"' ? gap.Value : "\t");

    public override string ToString() =>
        (IsSpaced ? ' ' : Separator) switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            '|' => "bars",
            ' ' => "spaces",
            _ => $"separated by {Separator}",
        } + (IsWrapped ? ", each line in quotes" : "");

    private static bool IsSpacedWithDecimalCommas(string line) =>
        line.Contains(' ') && !DecimalComma().Replace(line, "").Contains(',');

    private static string Unwrap(string line) =>
        line.AsSpan().TrimEnd(",; ") is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\"")
            ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : line;

    /// <summary>The separator that gives the most lines one width. Ragged rows count for a little less.</summary>
    private static char? Best(List<string> lines)
    {
        (char? best, double most) = (null, 0);
        foreach (char separator in Separators)
        {
            int[] counts =
            [
                .. lines.Select(line => CountOutsideQuotes(line, separator)).Where(count => count > 0).Order(),
            ];
            double score =
                counts.Length == 0 ? 0 : counts.Length + 0.1 * counts.AsSpan().Count(counts[counts.Length / 2]);
            // A mark that only the data has, such as a semicolon in a meter's name, gives way to one that splits a
            // header too.
            if (
                score > 0
                && lines.Exists(line =>
                    !DateOrTime().IsMatch(line) && CountOutsideQuotes(line, separator) == counts[counts.Length / 2]
                )
            )
                score *= 1.3;
            if (score > most * 1.15 && counts.Length * 4 >= lines.Count(line => line.Any(char.IsAsciiDigit)))
                (best, most) = (separator, score);
        }
        return best;
    }

    private static int CountOutsideQuotes(string line, char separator)
    {
        (int count, bool isQuoted) = (0, false);
        foreach (char letter in line)
        {
            isQuoted ^= letter == '"';
            count += letter == separator && !isQuoted ? 1 : 0;
        }
        return count;
    }

    [GeneratedRegex("^\"?sep=([\t!#-~])\"?[,;\t]*(?=[\r\n])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    // The space between a date and its time, or before a.m. or a unit in brackets, separates nothing.
    [GeneratedRegex(@"""[^""]*""|\s{2,}|\s(?![0-9]{1,2}:[0-9]{2}|[AaPp][Mm]\b|[(\[])")]
    private static partial Regex Gap();

    [GeneratedRegex("[0-9][-:./][0-9]")]
    private static partial Regex DateOrTime();

    [GeneratedRegex(@"(?<=\s)-?[0-9.]+,[0-9]+(?=\s|$)")]
    private static partial Regex DecimalComma();
}
