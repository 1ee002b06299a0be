using System.Text.Json.Nodes;
using Wattcast.Models;
using Wattcast.Reports;
using Wattcast.Reports.Pages;
using Wattcast.Series;
using Wattcast.Service.Sql;
using Wattcast.Service.Web;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Service;

/// <summary>The service says one thing of a series, wherever it is asked.</summary>
public class AgreementTests
{
    [Fact]
    public async Task The_page_and_the_API_give_one_range_for_a_peak()
    {
        await using var service = new RunningService();
        await service.InitializeAsync();
        // Errors that last all day, unlike those that a stored forecast would assume.
        LoadSeries load = Generated
            .Series(90, noise: 0.001)
            .Changed((hour, value) => value + hour / 24 * (hour / 24) % 29);
        await service.Client.Create("site", load);
        JsonNode day = (await service.Client.Await("series/site/forecast")).Json["days"][0];

        SeriesRow row = await service.Get<SeriesStore>().FindAsync("site");
        Report page = await service
            .Get<SeriesReports>()
            .BuildAsync(row, await service.Get<ForecastStore>().LatestAsync(row.Id), load.Grid[load.Count]);
        string Edge(string level) => Words.Number((double)day["peak_quantiles"][level], (double)day["peak"]);
        string range = $"{Edge("q10")} to {Edge("q90")}";
        Assert.Equal(range, page.Figures.Single(figure => figure.Label == "Likely range").Value);
        Assert.Contains(range, page.Sections[0].Blocks.OfType<ReportTable>().Single().ToHtml().ToString());
    }

    [Fact]
    public async Task A_series_that_shares_a_model_is_tested_with_the_shared_one()
    {
        await using var service = new RunningService();
        await service.InitializeAsync();
        for (int other = 0; other < Model.MostUnpooled; other++)
            await service.Client.Create($"other-{other}", Generated.Series(0.25), "auto");
        await service.Client.Create("site", Generated.Series(24), "auto");

        Reply started = await service.Client.Call(
            "POST series/site/backtests",
            """{"models": ["auto", "pretrained"]}"""
        );
        string job = $"series/site/backtests/{started.Expect(202).Json["id"]}";
        JsonNode results = (await service.Client.Await(job, now => (string)now["state"] == "done")).Json["results"];
        Assert.Equal((double)results[1]["scores"]["wape"], (double)results[0]["scores"]["wape"]);
        Assert.Contains("serves them all", results[0]["notices"].ToJsonString());
    }
}
