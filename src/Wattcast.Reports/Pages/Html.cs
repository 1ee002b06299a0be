using System.Globalization;
using System.Net;

namespace Wattcast.Reports.Pages;

/// <summary>Markup that is safe to put in a page.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>
    /// The literal parts are markup. A hole is escaped, unless it is <see cref="Html"/> or a list of that.
    /// </summary>
    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Fill)]));

    /// <summary>
    /// Data for a script to read. The default encoder leaves no angle bracket in it that could end the element.
    /// </summary>
    public static Html Data(System.Text.Json.Nodes.JsonNode json) =>
        new($"<script type=\"application/json\">{json.ToJsonString()}</script>");

    /// <summary>A paragraph of a class, or nothing if there is no text.</summary>
    public static Html Paragraph(string style, string? text) =>
        string.IsNullOrEmpty(text) ? Empty : Of($"<p class=\"{style}\">{text}</p>");

    public override string ToString() => markup;

    private static string Fill(object? hole) =>
        hole switch
        {
            Html html => html.markup,
            IEnumerable<Html> parts => string.Concat(parts),
            _ => WebUtility.HtmlEncode(Convert.ToString(hole, CultureInfo.InvariantCulture) ?? ""),
        };
}
