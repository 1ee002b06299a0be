using Wattcast.Series;

namespace Wattcast.Reports.Pages;

/// <summary>A part of a page. Every string that a block takes is plain text.</summary>
internal abstract record Block
{
    /// <summary>
    /// A fragment with no inline script or style. It needs the <see cref="Asset"/>s, and an ancestor of class "report".
    /// </summary>
    public abstract Html ToHtml();

    public static IEnumerable<Html> ToHtml(IEnumerable<Block> blocks) => blocks.Select(block => block.ToHtml());
}

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks) : Block
{
    public override Html ToHtml() => Html.Of($"<section><h2>{Title}</h2>{ToHtml(Blocks)}</section>\n");
}

internal sealed record Prose(string Text) : Block
{
    public override Html ToHtml() => Html.Paragraph("prose", Text);
}

/// <summary>Text to copy, such as a command.</summary>
internal sealed record Code(string Text) : Block
{
    public override Html ToHtml() => Html.Of($"<pre><code>{Text}</code></pre>");
}

/// <summary>Two to a row where there is room.</summary>
internal sealed record SideBySide(IReadOnlyList<Block> Blocks) : Block
{
    public override Html ToHtml() => Html.Of($"<div class=\"pairs\">{ToHtml(Blocks)}</div>");
}

internal sealed record KeyFigure(string Label, string Value, string? Detail = null);

internal sealed record KeyFigures(IReadOnlyList<KeyFigure> Figures) : Block
{
    public override Html ToHtml() =>
        Figures.Count == 0 ? Html.Empty : Html.Of($"<dl class=\"figures\">{Figures.Select(Card)}</dl>");

    private static Html Card(KeyFigure figure) =>
        Html.Of($"<div><dt>{figure.Label}</dt><dd><strong>{figure.Value}</strong>{figure.Detail}</dd></div>");
}

/// <summary>What was assumed or repaired, warnings first.</summary>
internal sealed record NoticeList(IReadOnlyList<Notice> Notices) : Block
{
    private const int MostShown = 50;
    private const string Title = "What was repaired or assumed";

    public static Section Section(IReadOnlyList<Notice> notices) => new(Title, [new NoticeList(notices)]);

    /// <summary>
    /// A paragraph for the lead if there are warnings, so that a reader who stops there does not miss them.
    /// </summary>
    public static string[] Pointer(IEnumerable<Notice> notices) =>
        notices.Distinct().Count(notice => notice.IsWarning) is > 0 and var count
            ?
            [
                $"Before relying on this, read the {(count == 1 ? "warning" : Words.Count(count, "warning"))} "
                    + $"under “{Title}”.",
            ]
            : [];

    public override Html ToHtml()
    {
        Notice[] all = [.. Notices.Distinct().OrderByDescending(notice => notice.IsWarning)];
        Html rest = Html.Paragraph(
            "caption",
            all.Length > MostShown ? $"And {Words.Fixed(all.Length - MostShown, 0)} more." : null
        );
        return all.Length == 0
            ? Html.Paragraph("prose", "Nothing had to be repaired or assumed.")
            : Html.Of($"<ul class=\"notices\">{all.Take(MostShown).Select(Item)}</ul>{rest}");
    }

    private static Html Item(Notice notice) =>
        notice.Code == WeatherCredit.Code ? Html.Of($"<li><b>Note</b><span>{WeatherCredit.Links}</span></li>")
        : notice.IsWarning ? Html.Of($"<li class=\"warning\"><b>Warning</b><span>{Cures.Text(notice)}</span></li>")
        : Html.Of($"<li><b>Note</b><span>{Cures.Text(notice)}</span></li>");
}
