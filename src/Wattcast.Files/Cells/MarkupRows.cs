using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Wattcast.Files;

/// <summary>The rows of HTML tables and of Excel 2003 XML, which portals often send under the name .xls.</summary>
internal static partial class MarkupRows
{
    /// <summary>The text of each table. One that only lays out a page around another is not given.</summary>
    public static IEnumerable<string> Tables(string page) =>
        TableStart()
            .Split(page)
            .Skip(1)
            .Select(rest => TableEnd().Match(rest) is { Success: true } end ? rest[..end.Index] : rest);

    public static IEnumerable<string[]> Read(string table)
    {
        List<string> row = [];
        // By column, a cell from above and the last row that it spans.
        Dictionary<int, (string Text, int LastRow)> spanning = [];
        StringBuilder text = new();
        (string Attributes, bool IsNumber)? open = null;
        int number = 0;
        for (Match tag = Tag().Match(table + "</tr>"); tag.Success; tag = tag.NextMatch())
        {
            string name = tag.Groups["name"].Value.ToUpperInvariant(),
                attributes = tag.Groups["attributes"].Value;
            if (name is "TD" or "TH" or "CELL" or "TR" or "ROW")
            {
                if (open is { } cell)
                    Close(cell.Attributes, cell.IsNumber);
                open = name is "TR" or "ROW" || tag.Value[1] == '/' ? null : (attributes, false);
                text.Clear();
            }
            else if (open is { } cell && name == "DATA" && attributes.Contains("\"Number\"", StringComparison.Ordinal))
            {
                open = cell with { IsNumber = true };
            }
            text.Append(name is "BR" or "P" ? " " : "").Append(tag.Groups["text"].ValueSpan);
            if (name is "TR" or "ROW" && row.Count > 0)
            {
                yield return [.. row];
                row.Clear();
                number++;
            }
        }

        void Close(string attributes, bool isNumber)
        {
            while (spanning.TryGetValue(row.Count, out var above) && above.LastRow >= number)
                row.Add(above.Text);
            while (row.Count < Attribute(attributes, "Index") - 1)
                row.Add("");
            string content = WebUtility.HtmlDecode(text.ToString()).Trim();
            spanning[row.Count] = (
                content,
                number + Math.Max(Attribute(attributes, "rowspan") - 1, Attribute(attributes, "MergeDown"))
            );
            row.Add(isNumber ? NativeText.Number(content) : content);
            int across = Math.Max(Attribute(attributes, "colspan") - 1, Attribute(attributes, "MergeAcross"));
            row.AddRange(Enumerable.Repeat("", row.Count > Limits.Columns ? 0 : across));
        }
    }

    private static int Attribute(string attributes, string name) =>
        Counts()
            .Matches(attributes)
            .Where(match => match.Groups[1].Value.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(match => int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture))
            .FirstOrDefault();

    [GeneratedRegex(@"<(?:\w+:)?table\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableStart();

    [GeneratedRegex(@"</(?:\w+:)?table\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableEnd();

    [GeneratedRegex(@"</?(?:\w+:)?(?<name>(?>\w+))(?<attributes>[^<>]*)>(?<text>[^<]*)")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\b(\w+)\s*=\s*[""']?([0-9]{1,4})")]
    private static partial Regex Counts();
}
