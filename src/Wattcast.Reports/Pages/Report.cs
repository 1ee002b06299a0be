using System.Text;
using Wattcast.Series;

namespace Wattcast.Reports.Pages;

/// <summary>
/// A page that leads with the answer. As a block it is a fragment; <see cref="Write"/> makes a file that opens offline.
/// </summary>
internal sealed record Report(string Title) : Block
{
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    /// <summary>What it covers: the days, the zone, the model.</summary>
    public string? Subtitle { get; init; }

    /// <summary>The answer in plain words, a paragraph each.</summary>
    public IReadOnlyList<string> Lead { get; init; } = [];

    public IReadOnlyList<KeyFigure> Figures { get; init; } = [];

    public IReadOnlyList<Section> Sections { get; init; } = [];

    /// <summary>The same report, saying which series have no result and why.</summary>
    public Report WithFailures(IReadOnlyList<string> messages) =>
        messages.Count == 0
            ? this
            : this with
            {
                Lead =
                [
                    .. Lead,
                    $"{Words.Fixed(messages.Count, 0)} of the series could not be used. The last section says why.",
                ],
                Sections =
                [
                    .. Sections,
                    new(
                        "Series left out",
                        [
                            new NoticeList([
                                .. messages.Select(text => new Notice(
                                    NoticeKind.Fallback,
                                    "series_failed",
                                    text,
                                    isWarning: true
                                )),
                            ]),
                        ]
                    ),
                ],
            };

    public override Html ToHtml() =>
        Html.Of(
            $"""
            <header><p class="brand">Wattcast</p><h1>{Title}</h1>{Html.Paragraph("subtitle", Subtitle)}
            {Lead.Select(text => Html.Paragraph("lead", text))}{new KeyFigures(Figures).ToHtml()}</header>
            {ToHtml(Sections)}
            """
        );

    public void Write(Stream output)
    {
        Put(
            Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="{Policy}">
                <link rel="icon" href="data:,"><title>{Title}</title>
                """
            )
        );
        Inline("style", Asset.Stylesheet);
        Put(
            Html.Of(
                $"""
                </head><body><main class="report">{ToHtml()}
                <footer><noscript>The charts need JavaScript: open this file in a browser.</noscript>
                Made with Wattcast. Charts by plotly.js.</footer></main>
                """
            )
        );
        Inline("script", Asset.Plotly);
        Inline("script", Asset.Script);
        Put(Html.Of($"</body></html>\n"));

        void Put(Html html) => output.Write(Encoding.UTF8.GetBytes(html.ToString()));

        void Inline(string element, Asset asset)
        {
            using Stream content = asset.Open();
            Put(Html.Of($"<{element}>"));
            content.CopyTo(output);
            Put(Html.Of($"</{element}>\n"));
        }
    }
}
