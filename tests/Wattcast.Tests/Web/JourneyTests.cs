using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Wattcast.Series;
using Wattcast.Service.Api;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Web;

/// <summary>With WATTCAST_SCREENSHOTS set to a folder, every page that is looked at is saved there.</summary>
public sealed class JourneyTests(Browser browser) : IClassFixture<Browser>
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private WatchedPage watched;

    private IPage Page => watched.Page;

    [Fact]
    public async Task AFileBecomesAForecastThatIsScoredChangedAndDeleted()
    {
        await using WebSite site = await WebSite.Start();
        watched = await site.SignIn(browser);
        await Look("empty", "No series yet");
        await Page.Keyboard.PressAsync("Tab");
        await Assertions.Expect(Page.GetByText("Skip to content")).ToBeFocusedAsync();
        await Click("Add your first series");
        await Look("add", "Drop a meter export here");
        await Assertions.Expect(Page.GetByLabel("Time zone")).ToHaveValueAsync("Pacific/Auckland");

        await Fill("Time zone", "Europe/Berlin");
        await Choose("head office.csv", Office(40, "2025-06-03T00:00"));
        await Look("preview", "24 Apr 2025 to 2 Jun 2025");
        await Assertions.Expect(Page.Locator(".figures")).ToContainTextAsync("Gaps1of 960 intervals");
        Assert.Empty(await site.Get<SeriesStore>().PageAsync("", 1));
        await Assertions.Expect(Page.GetByLabel("Id", new() { Exact = true })).ToHaveValueAsync("head-office");
        await Fill("Id", "no spaces");
        await Fill("Model", "profile");
        await Click("Make the forecast");
        await See("A series' id has");
        await Fill("Id", "office");
        await Click("Make the forecast");
        await See("On Wednesday 4 June the load is expected to peak at 1");

        await Click("Add readings");
        await See("A reading replaces");
        await Choose("more.csv", Office(1, "2025-06-04T00:00"));
        await Click("Add these readings");
        await Look("series", "4 Jun 2025 to 5 Jun 2025");
        await See("On Wednesday 4 June the load is expected to peak");
        Assert.Equal(
            "2025-06-06 00:00",
            await Page.EvaluateAsync<string>(
                "document.querySelector('.drawing').layout.xaxis.range[1].replace('T', ' ')"
            )
        );
        await See("Readings against earlier forecasts");
        await See("Live error");
        Assert.StartsWith("series,time,forecast", await Download("Forecast (CSV)"));
        Assert.Contains("2025-06-03T23:00", await Download("Readings (CSV)"));
        Assert.Contains("Why this forecast", await Download("Report (HTML)"));
        await Click("Retrain now");
        await See("its error over the last");
        await Settled();

        await Click("Settings");
        await Fill("Horizon", Markup);
        await Click("Save");
        await Look("settings", Markup);
        await Fill("Horizon", "24h");
        await Click("Save");
        await See("24h, in steps of 1h");
        await Settled();
        await Click("Settings");
        await Fill("Type its id to confirm", "other");
        await Click("Delete for good");
        await See("Nothing was deleted");
        await Fill("Type its id to confirm", "office");
        await Click("Delete for good");
        await See("office was deleted");
        Assert.Null(await site.Get<SeriesStore>().FindAsync("office"));
        await Click("Sign out");
        await Look("sign-in", "API key");
        AssertQuiet(site);

        await using WatchedPage again = watched = await site.SignIn(browser, path: "/series/office");
        await Look("not-found", "There is no series with this id");
    }

    [Fact]
    public async Task ARiskIsShownAndWrongReadingsAreUndoneExcludedAndDeleted()
    {
        await using WebSite site = await WebSite.Start();
        SeriesDesk desk = site.Get<SeriesDesk>();
        await desk.PutAsync(
            "plant",
            new()
            {
                Name = Markup,
                Model = "profile",
                Limit = 100,
            }
        );
        LoadSeries load = Generated.Series(14);
        await desk.AddAsync(
            await desk.RequireAsync("plant"),
            Uploads.From(load),
            TestContext.Current.CancellationToken
        );
        async Task<double[]> Stored() =>
            (await site.Get<ReadingStore>().LoadAsync(await desk.RequireAsync("plant"))).Values.ToArray();

        await using WatchedPage page = watched = await site.SignIn(browser, path: "/series/plant");
        await Look("risk", "The limit is at risk");
        Assert.Contains(
            "Limit",
            await Page.EvaluateAsync<string[]>("document.querySelector('.drawing').data.map(trace => trace.name)")
        );
        await Click("Overview");
        await Look("overview-risk", "Limit at risk");
        await Assertions.Expect(Page.Locator("tbody tr")).ToContainTextAsync("today at 1");
        await Assertions.Expect(Page.Locator(".spark path")).ToHaveCountAsync(1);
        await Click("Alerts");
        await Look("alerts", "passes 100 on 4 Jun 2025");

        await Page.GotoAsync($"{site.Address}/add?to=plant");
        await Page.GetByText("Change how it is read").ClickAsync();
        await Page.GetByLabel("Stamps").SelectOptionAsync("End");
        await Choose("wrong.csv", "time,load\n2025-06-03 23:00,1\n2025-06-04 00:00,2\n2025-06-04 01:00,3");
        await Look("overwrite", "What will be overwritten");
        await Assertions.Expect(Page.Locator(".figures")).ToContainTextAsync("Overwritten2");
        await Click("Add these readings");
        await See("Stored 3 new or changed values");
        await Click("Undo the last file");
        await See("undone, with 3 values");
        Assert.Equal(load.Values.ToArray(), await Stored());
        await Click("Add readings");
        await Assertions.Expect(Page.GetByLabel("Stamps")).ToHaveValueAsync("End");

        string span = $"{site.Address}/series/plant/readings?from=2025-06-03T12:00&to=2025-06-04T00:00";
        await Leave(span);
        await Look("readings", "12 readings");
        await Click("Exclude them");
        await See("The period is excluded");
        Assert.Equal(
            ["2025-06-03T12:00:00+00:00/2025-06-04T00:00:00+00:00"],
            (await desk.RequireAsync("plant")).Settings.Exclude
        );
        await Leave(span);
        await Click("Delete them for good");
        await See("Deleted 12 readings");
        Assert.Equal(load.Values[..^12].ToArray(), await Stored());
        AssertQuiet(site);
    }

    [Fact]
    public async Task OpenQuestionsAreAskedAndSeveralSeriesAndTariffsAreHandled()
    {
        await using WebSite site = await WebSite.Start();
        await using WatchedPage page = watched = await site.SignIn(browser, path: "/tariffs");
        await Look("no-tariffs", "there is none yet");
        await Page.GotoAsync($"{site.Address}/add");
        await Choose(
            "unclear.csv",
            WebSite.Csv("time,load", Generated.Series(0.5, end: "2025-04-03T20:00"), (_, time) =>
                $"{time:dd/MM/yyyy HH:mm},5"
            )
        );
        await Look("question", "“Dates: Day first”");
        await Page.GetByLabel("Dates").SelectOptionAsync("Day first");
        await See("3 Apr 2025");
        await Click("Make the forecast");
        await Look("no-forecast", "at least a day of readings");

        await Page.GotoAsync($"{site.Address}/add");
        LoadSeries load = Generated.Series(60).WithPrices();
        string Meter(string header, string name) =>
            WebSite.Csv(header, load, (index, time) => $"{time:yyyy-MM-dd HH:mm},{name},{load.Values[index]:F1}");
        await Fill("Time zone", "UTC");
        await Page.EvaluateAsync(
            """
            text => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], "two.csv"));
              document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }
            """,
            Meter("time,series,load", Markup) + Meter("", "shop")
        );
        await Look("several", Markup);
        await Fill("Model", "profile");
        await Click("Make 2 forecasts");
        await See("2 series were added");

        await Page.GotoAsync($"{site.Address}/add");
        await Fill("Time zone", "UTC");
        double[] prices = load.Inputs[0].Values;
        await Choose(
            "town.csv",
            WebSite.Csv("time,load,price", load, (index, time) =>
                $"{time:yyyy-MM-dd HH:mm},{load.Values[index] - 0.5 * (prices[index] - 35):F2},{prices[index]:F2}"
            )
        );
        await Fill("Id", "town");
        await Fill("Model", "response");
        await Click("Make the forecast");
        await See("the load is expected to peak");
        await Click("Compare tariffs");
        await See("The lowest peak is");
        await Fill("Tariffs, one to a line", "35\ncheap");
        await Click("Compare");
        await See("\"cheap\" is not a tariff");
        await Fill("Tariffs, one to a line", "35\n30,09:00-17:00=48");
        await Click("Compare");
        await Look("tariffs", "under \"30,09:00-17:00=48\". The most revenue");

        await Click("Overview");
        await Look("overview", "4 series.");
        await Assertions.Expect(Page.Locator("tbody tr").First).ToContainTextAsync("No forecast");
        await Fill("Search by name or id", "SHO");
        await Click("Search");
        await Assertions.Expect(Page.Locator("tbody a")).ToHaveTextAsync(["shop"]);
        AssertQuiet(site);

        await using WatchedPage reader = watched = await site.SignIn(
            browser,
            await site.Get<KeyStore>().CreateAsync("r", "", isReadOnly: true),
            "/series/shop"
        );
        await See("the load is expected to peak");
        Assert.Equal(["Sign out"], await Page.Locator("button, .button, a[href^='/add']").AllTextContentsAsync());
    }

    [Fact]
    public async Task PartsAndInputsArePreviewedBeforeTheyOverwrite()
    {
        await using WebSite site = await WebSite.Start();
        SeriesDesk desk = site.Get<SeriesDesk>();
        await desk.PutAsync("plant", new() { Model = "profile", Uploads = new(Step: "30m") });
        LoadSeries load = Generated.Series(14);
        load = load.With(new KnownInput(KnownInput.Temperature, [.. Enumerable.Repeat(10.0, load.Count)]), []);
        SeriesRow row = await desk.RequireAsync("plant");
        await desk.AddAsync(row, Uploads.From(load), TestContext.Current.CancellationToken);
        async Task<double> Last() =>
            (await site.Get<ReadingStore>().LoadAsync(await desk.RequireAsync("plant"))).Values[^1];

        await using WatchedPage page = watched = await site.SignIn(browser, path: "/add?to=plant");
        await Choose(
            "parts.csv",
            "time,load,temperature\n2025-06-03 23:00,1,20\n2025-06-03 23:30,4,20\n2025-06-04 00:00,7,20"
        );
        await Look("parts", "What will be overwritten");
        await See("Parts of 1 interval will be kept");
        await See("It will overwrite 1 stored value of temperature");
        await Assertions.Expect(Page.Locator("#preview tbody")).ToContainTextAsync("2.5");
        Assert.Equal(load.Values[^1], await Last());
        Assert.Empty(await site.Get<Database>().QueryAsync<long>("SELECT time FROM parts"));

        await Click("Add these readings");
        await See("new or changed values");
        Assert.Equal(2.5, await Last());
    }

    [Fact]
    public async Task ASeriesShowsHowFarItsFleetsTrainingIs()
    {
        await using WebSite site = await WebSite.Start();
        SeriesDesk desk = site.Get<SeriesDesk>();
        await desk.PutAsync("shop", new() { Model = "global:steps=100000" });
        Upload upload = Uploads.From(Generated.Series(14));
        await desk.AddAsync(await desk.RequireAsync("shop"), upload, TestContext.Current.CancellationToken);

        await using WatchedPage page = watched = await site.SignIn(browser, path: "/series/shop");
        await See("Training the model");
        await Assertions
            .Expect(Page.Locator("progress"))
            .ToHaveAttributeAsync("value", new Regex(@"^0\.\d*[1-9]"), new() { Timeout = 60_000 });
    }

    private static string Office(int days, string end)
    {
        LoadSeries load = Generated.Series(days, zone: "Europe/Berlin", end: end);
        return WebSite.Csv("time,load (kW)", load, (index, time) =>
            $"{time:yyyy-MM-dd HH:mm},{(index == 100 ? null : load.Values[index]):F1}"
        );
    }

    private void AssertQuiet(WebSite site)
    {
        Assert.Empty(watched.Errors);
        Assert.All(watched.Requests, address => Assert.StartsWith($"{site.Address}/", address));
    }

    private Task Click(string name) => Page.Locator($":is(a, button):text-is(\"{name}\")").ClickAsync();

    private async Task Fill(string label, string text)
    {
        // Playwright's own wait for the load state can miss the event, so the page is asked.
        const string Loaded =
            "() => new Promise(done => document.readyState === 'complete' ? done() : addEventListener('load', () => done()))";
        ILocator field = Page.GetByLabel(label, new() { Exact = true });
        await field.EvaluateAsync(Loaded);
        await field.FillAsync(text);
        await Page.Keyboard.PressAsync("Tab");
    }

    private Task Choose(string name, string text) =>
        Page.Locator("input[type=file]").SetInputFilesAsync(WebSite.File(name, text));

    private Task See(string text) =>
        Assertions.Expect(Page.Locator("main")).ToContainTextAsync(text, new() { Timeout = 40_000 });

    private Task Settled() =>
        Assertions.Expect(Page.Locator("[data-watch]")).ToHaveCountAsync(0, new() { Timeout = 40_000 });

    // A page that is still working reloads itself, which would cancel the way to another.
    private async Task Leave(string address)
    {
        await Settled();
        await Page.GotoAsync(address);
    }

    private async Task<string> Download(string name) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => Click(name))).PathAsync());

    private async Task Save(string path)
    {
        // Charts follow a new width a moment later.
        await Page.WaitForTimeoutAsync(300);
        foreach (ColorScheme scheme in new[] { ColorScheme.Dark, ColorScheme.Light })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Page.ScreenshotAsync(new() { Path = $"{path}-{scheme}.png", FullPage = true });
        }
    }

    private async Task Look(string name, string text)
    {
        await See(text);
        await watched.ChartsDrawn();
        Assert.Equal(0, await Page.Locator("main img").CountAsync());
        foreach (int width in new[] { Browser.Phone, Browser.Laptop })
        {
            await Page.SetViewportSizeAsync(width, 850);
            if (Environment.GetEnvironmentVariable("WATTCAST_SCREENSHOTS") is { } folder)
                await Save(Path.Combine(folder, $"{name}-{width}"));
            Assert.False(await watched.ScrollsSideways(), $"{name} is wider than {width}.");
        }
    }
}
