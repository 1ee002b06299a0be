using System.Xml.Linq;
using Wattcast.Service.Sql;
using Wattcast.Tests.Service;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Web;

public sealed class OverviewTests
{
    [Fact]
    public async Task TroubleComesFirstAndSearchAndPagesHold()
    {
        await using WebSite site = await WebSite.Start();
        long now = site.GetCurrentInstant().ToUnixTimeSeconds();
        async Task Add(
            string name,
            int fallback = 0,
            int daysOld = 0,
            bool warns = false,
            int error = 5,
            string alert = null
        ) =>
            await site.Get<Database>()
                .ExecuteAsync(
                    """
                    INSERT INTO series (name, settings, last_reading) VALUES (@name, '{}', @last);
                    INSERT INTO forecasts (series_id, cause, issued_at, origin, ends, model, is_fallback, content, scored, error, size)
                    SELECT id, '', @last, @last - 3600, @last + 3600, '', @fallback, @content, 1, @error, 100 FROM series WHERE name = @name;
                    INSERT INTO events (series_id, alert, is_open, time, message, content)
                    SELECT id, @alert, 1, 0, '', '{}' FROM series WHERE name = @name AND @alert IS NOT NULL
                    """,
                    new
                    {
                        name,
                        fallback,
                        error,
                        alert,
                        last = now - daysOld * 86400,
                        content = new ForecastContent(
                            now,
                            [1],
                            new float[Wattcast.Series.Bands.Levels.Length],
                            [new(0, "\"is_warning\":true", warns)],
                            [],
                            [],
                            null
                        ).ToJson(),
                    }
                );
        await Add("a_fine");
        await Add("b-poor", error: 30);
        await Add("c-warned", warns: true, error: 30);
        await Add("d-stale", daysOld: 3, warns: true);
        await Add("e-fallback", fallback: 1, daysOld: 3);
        await Add("g-suspect", warns: true, alert: "suspect");
        await Add("h-risk", fallback: 1, alert: "limit");
        await site.Get<SeriesStore>().PutAsync("f-none", new());

        OverviewStore overview = site.Get<OverviewStore>();
        List<OverviewRow> all = await overview.PageAsync("", 0, 10);
        Assert.Equal(Enum.GetValues<Health>(), all.Select(row => row.Health));
        Assert.Equal([5, null, 5, 5, 5, 30, 30, 5], all.Select(row => row.Wape));
        Assert.Equal(
            [("e-fallback", 8L, 7L), ("d-stale", 8, 7)],
            (await overview.PageAsync("", 2, 2)).Select(row => (row.Name, row.Matches, row.Troubled))
        );
        Assert.Equal("a_fine", Assert.Single(await overview.PageAsync("_F", 0, 10)).Name);
        Assert.Empty(await overview.PageAsync("%", 0, 10));

        await site.Get<Database>().ExecuteAsync("UPDATE forecasts SET covered = scored", new { });
        Assert.Equal(Health.Fine, Assert.Single(await overview.PageAsync("b-poor", 0, 10)).Health);

        for (int index = 0; index < 50; index++)
            await Add($"m{index:00}");
        using HttpClient client = Calls.NewClient(new(site.Address), WebSite.Key);
        string second = await client.GetStringAsync($"{site.Address}/?page=2", TestContext.Current.CancellationToken);
        Assert.Contains("Page 2 of 2", second);
        Assert.Equal((false, true), (second.Contains("/series/m41"), second.Contains("/series/m42")));
    }

    [Fact]
    public async Task ASilentMeterShowsOnItsPageBeforeItsForecastIsStale()
    {
        await using WebSite site = await WebSite.Start();
        using HttpClient client = Calls.NewClient(new(site.Address), WebSite.Key);
        await client.Create("site", Generated.Series(3));
        await client.Await("series/site/forecast");

        // A feed that never kept the service waiting is silent after an hour, and the last reading is six hours old.
        await site.Get<Database>().ExecuteAsync("UPDATE series SET longest_wait = 0");
        (await client.Call("POST series/site/retrain")).Expect(202);
        await client.Await("events?open=true", page =>
            page["events"].AsArray().Any(one => (string)one["type"] == "silent")
        );

        Assert.False((bool)(await client.Call("GET series/site/forecast")).Json["stale"]);
        Assert.Contains("Silent meter", (await client.Call("GET /series/site")).Expect(200).Text);
    }

    [Fact]
    public async Task NamesGiveReadableIdsThatDifferAndCanBeSearched()
    {
        string[] ids = Wattcast.Service.Web.SeriesIds.For(["Büro Süd", "Склад", "Офис", "a b", "a/b"]);
        Assert.Equal("Buro-Sud", ids[0]);
        Assert.Distinct(ids);

        await using WebSite site = await WebSite.Start();
        await site.Get<SeriesStore>().PutAsync(ids[1], new() { Name = "Склад" });
        Assert.Equal("Склад", Assert.Single(await site.Get<OverviewStore>().PageAsync("скл", 0, 10)).Series.Title);
    }

    [Fact]
    public void NodesThatMakeACookieKeyTogetherEndWithTheSameOne()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-web-");
        using (var database = new SqliteDatabase(Path.Combine(folder.FullName, SqliteDatabase.FileName)))
        {
            database.Migrate();
            CookieKeyStore[] nodes = [new(database), new(database)];
            Assert.All(nodes, node => Assert.Empty(node.GetAllElements()));
            nodes[0].StoreElement(new XElement("first"), "first");
            nodes[1].StoreElement(new XElement("second"), "second");
            Assert.All(nodes, node => Assert.Equal("first", Assert.Single(node.GetAllElements()).Name));
        }
        folder.Delete(recursive: true);
    }
}
