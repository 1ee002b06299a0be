using System.Xml.Linq;
using Wattcast.Service.Sql;

namespace Wattcast.Tests.Web;

public sealed class OverviewTests
{
    [Fact]
    public async Task TroubleComesFirstAndSearchAndPagesHold()
    {
        await using WebSite site = await WebSite.Start();
        long now = site.GetCurrentInstant().ToUnixTimeSeconds();
        async Task Add(string name, int fallback = 0, int daysOld = 0, bool warns = false, int error = 5) =>
            await site.Get<Database>()
                .ExecuteAsync(
                    """
                    INSERT INTO series (name, settings, last_reading) VALUES (@name, '{}', @last);
                    INSERT INTO forecasts (series_id, cause, issued_at, origin, ends, model, is_fallback, content, scored, error, size)
                    SELECT id, '', @last, @last - 3600, @last, '', @fallback, @content, 1, @error, 100 FROM series WHERE name = @name
                    """,
                    new
                    {
                        name,
                        fallback,
                        error,
                        last = now - daysOld * 86400,
                        content = new ForecastContent(
                            0,
                            [],
                            [],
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
        await site.Get<SeriesStore>().PutAsync("f-none", new());

        OverviewStore overview = site.Get<OverviewStore>();
        List<OverviewRow> all = await overview.PageAsync("", 0, 10);
        Assert.Equal(Enum.GetValues<Health>(), all.Select(row => row.Health));
        Assert.Equal([null, 5, 5, 30, 30, 5], all.Select(row => row.Wape));
        Assert.Equal(
            [("d-stale", 6L, 5L), ("c-warned", 6, 5)],
            (await overview.PageAsync("", 2, 2)).Select(row => (row.Name, row.Matches, row.Troubled))
        );
        Assert.Equal("a_fine", Assert.Single(await overview.PageAsync("_F", 0, 10)).Name);
        Assert.Empty(await overview.PageAsync("%", 0, 10));

        for (int index = 0; index < 50; index++)
            await Add($"m{index:00}");
        using var client = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", WebSite.Key) } };
        string second = await client.GetStringAsync($"{site.Address}/?page=2", TestContext.Current.CancellationToken);
        Assert.Contains("Page 2 of 2", second);
        Assert.Equal((false, true), (second.Contains("/series/m43"), second.Contains("/series/m44")));
    }

    [Fact]
    public async Task NamesGiveReadableIdsThatDifferAndCanBeSearched()
    {
        string[] ids = Wattcast.Service.Web.SeriesIds.For(["Büro Süd", "Склад", "Офис", "a b", "a/b"]);
        Assert.Equal("Buro-Sud", ids[0]);
        Assert.Distinct(ids);

        await using WebSite site = await WebSite.Start();
        await site.Get<SeriesStore>().PutAsync(ids[1], new() { Name = "Склад" });
        Assert.Equal("Склад", Assert.Single(await site.Get<OverviewStore>().PageAsync("скл", 0, 10)).Settings.Name);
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
