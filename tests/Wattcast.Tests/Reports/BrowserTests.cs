using Microsoft.Playwright;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Reports;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Marked = "</script><b>A&amp;B</b> %{y} <a href='#'>";

    private readonly Tool tool = new();

    [Theory]
    [InlineData("forecast load.csv --model ridge", 60, Browser.Phone, 2)]
    [InlineData("forecast load.csv --model last-week --horizon 7d --quantiles none", 1440, Browser.Laptop, 2)]
    [InlineData("backtest load.csv --model last-week --model dense:steps=30", 60, Browser.Phone, 11)]
    [InlineData("tune load.csv --model ridge", 60, Browser.Laptop, 2)]
    public async Task A_report_draws_its_charts_offline_and_fits_the_screen(
        string command,
        int minutes,
        int width,
        int fewestCharts
    )
    {
        tool.Write("load.csv", Generated.Series(60, minutes: minutes) with { Name = Marked });
        Assert.Equal(0, tool.Run($"{command} --report r.html").Code);

        await using WatchedPage report = await browser.Open(tool.PathOf("r.html"), width);

        Assert.Empty(report.Errors);
        Assert.Single(report.Requests);
        Assert.EndsWith(Marked, await report.Page.InnerTextAsync("h1"));
        int charts = await report.Page.Locator("figure.chart").CountAsync();
        Assert.InRange(charts, fewestCharts, 20);
        Assert.Equal(
            charts,
            await report.Page.Locator("figure.chart:has(.drawing .trace path, .drawing .hm image)").CountAsync()
        );
        Assert.False(await report.ScrollsSideways());
        Assert.True(
            await report.Page.EvaluateAsync<bool>(
                "[...document.querySelectorAll('.drawing')].every(plot => plot.querySelector('.nsewdrag').getBBox().width > plot.clientWidth / 2)"
            )
        );
    }

    [Fact]
    public async Task Names_stay_text_in_legends_axes_and_hover_labels()
    {
        var labels = Positions.Labels([Marked]);
        var chart = new Chart(
            Marked,
            new(Marked),
            new(),
            [new Bars(Marked, labels, [1]), new Line(Marked, labels, [2]) { OnSecondAxis = true }]
        )
        {
            Y2 = new(Marked),
        };
        using (FileStream file = File.Create(tool.PathOf("r.html")))
            new Report(Marked)
            {
                Sections =
                [
                    new(
                        Marked,
                        [
                            chart,
                            new ReportTable(
                                [Column.Text(Marked)],
                                [
                                    [Marked],
                                ]
                            ),
                        ]
                    ),
                ],
            }.Write(file);

        await using WatchedPage report = await browser.Open(tool.PathOf("r.html"));
        await report.Page.EvaluateAsync(
            "Plotly.Fx.hover(document.querySelector('.drawing'), { xval: 0 }, ['xy', 'xy2'])"
        );

        foreach (
            string place in new[]
            {
                ".infolayer .legendtext",
                ".xtitle",
                ".y2title",
                ".xtick text",
                ".hoverlayer .legendtext",
                "h2",
                "th",
                "td",
            }
        )
            await Assertions.Expect(report.Page.Locator(place).First).ToContainTextAsync(Marked);
        Assert.Equal(0, await report.Page.Locator("main b, main svg a").CountAsync());
        Assert.Empty(report.Errors);
    }

    [Fact]
    public async Task A_fragment_is_drawn_on_its_own_clock_where_inline_scripts_are_banned()
    {
        foreach (Asset asset in Asset.All)
        {
            using FileStream file = File.Create(tool.PathOf(asset.Name));
            asset.Open().CopyTo(file);
        }
        var load = Generated.Series(1, zone: "Europe/Berlin");
        var section = new Section(
            "Load",
            [new Chart("Load", new(), new(), [LoadCharts.Readings(load, 0, load.Count) with { Markers = false }])]
        );
        File.WriteAllText(
            tool.PathOf("page.html"),
            $"""
            <!DOCTYPE html><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src file:; style-src file: 'unsafe-inline'; img-src data:">
            <link rel="stylesheet" href="report.css"><main class="report">{section.ToHtml()}</main>
            <script src="plotly.js"></script><script src="report.js"></script>
            """
        );

        await using WatchedPage page = await browser.Open(tool.PathOf("page.html"));

        Assert.Empty(page.Errors);
        Assert.Equal(
            ["2025-06-03", "2025-06-03 23:00"],
            await page.Page.EvaluateAsync<string[]>("document.querySelector('.drawing').layout.xaxis.range")
        );
    }

    public void Dispose() => tool.Dispose();
}
