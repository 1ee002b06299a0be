namespace Wattcast.Reports.Pages;

/// <summary>Numbers are set right, in figures of one width.</summary>
internal sealed record Column(string Heading, bool IsNumber)
{
    public static Column Text(string heading) => new(heading, IsNumber: false);

    public static Column Number(string heading) => new(heading, IsNumber: true);
}

/// <summary>
/// A table of cells that are formatted already, as by <see cref="Words"/>. On a narrow screen it scrolls sideways.
/// </summary>
internal sealed record ReportTable(IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<string>> Rows) : Block
{
    public string? Title { get; init; }

    public string? Caption { get; init; }

    /// <summary>The index of a row that stands out, such as the winner's.</summary>
    public int? Highlight { get; init; }

    /// <summary>A table with a row for each item.</summary>
    public static ReportTable Of<T>(
        IEnumerable<T> items,
        params IReadOnlyList<(Column Column, Func<T, string> Cell)> columns
    ) =>
        new(
            [.. columns.Select(each => each.Column)],
            [.. items.Select(item => columns.Select(each => each.Cell(item)).ToArray())]
        );

    public override Html ToHtml()
    {
        Html title = Title is null ? Html.Empty : Html.Of($"<h3>{Title}</h3>");
        IEnumerable<Html> headings = Columns.Select(column =>
            Html.Of($"<th scope=\"col\" class=\"{Style(column)}\">{column.Heading}</th>")
        );
        Html table = Html.Of($"<table><thead><tr>{headings}</tr></thead><tbody>{Rows.Select(Row)}</tbody></table>");
        Html caption = Html.Paragraph("caption", Caption);
        return Html.Of(
            $"<div class=\"table\">{title}<div class=\"scroll\" tabindex=\"0\">{table}</div>{caption}</div>"
        );
    }

    private static string Style(Column column) => column.IsNumber ? "number" : "text";

    private Html Row(IReadOnlyList<string> row, int index)
    {
        IEnumerable<Html> cells = row.Select(
            (cell, column) => Html.Of($"<td class=\"{Style(Columns[column])}\">{cell}</td>")
        );
        return index == Highlight ? Html.Of($"<tr class=\"highlight\">{cells}</tr>\n") : Html.Of($"<tr>{cells}</tr>\n");
    }
}
