using Microsoft.Playwright;

namespace Wattcast.Tests.Support;

/// <summary>
/// A class fixture: the Chromium on the PATH, started when first needed. Without one a test is skipped, or fails if
/// CI=true.
/// </summary>
public sealed class Browser : IAsyncDisposable
{
    public const int Laptop = 1280,
        Phone = 390;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IPlaywright playwright;
    private IBrowser chromium;

    /// <summary>A page with cookies of its own, in a zone that no test's data is in.</summary>
    public async Task<WatchedPage> NewPage(int width = Laptop)
    {
        chromium ??= await Launch();
        return new(
            await chromium.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = width, Height = 850 },
                    TimezoneId = "Pacific/Auckland",
                }
            )
        );
    }

    /// <summary>Opens an address or a file, and waits for its charts.</summary>
    public async Task<WatchedPage> Open(string address, int width = Laptop)
    {
        WatchedPage watched = await NewPage(width);
        await watched.Page.GotoAsync(new Uri(address).AbsoluteUri);
        await watched.ChartsDrawn();
        return watched;
    }

    public async ValueTask DisposeAsync()
    {
        if (chromium is not null)
            await chromium.DisposeAsync();
        playwright?.Dispose();
    }

    private async Task<IBrowser> Launch()
    {
        string path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Assert.False(
            path is null && Environment.GetEnvironmentVariable("CI") == "true",
            "CI needs chromium on the PATH."
        );
        Assert.SkipWhen(path is null, "There is no chromium on the PATH.");
        playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
    }
}

/// <summary>A page, with what it complained of and asked for.</summary>
public sealed class WatchedPage : IAsyncDisposable
{
    public WatchedPage(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => Errors.Add(error);
        page.Request += (_, request) => Requests.Add(request.Url);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                Errors.Add(message.Text);
        };
    }

    public IPage Page { get; }

    public List<string> Errors { get; } = [];

    public List<string> Requests { get; } = [];

    public Task ChartsDrawn() =>
        Assertions
            .Expect(Page.Locator("figure.chart:not([data-state=drawn])"))
            .ToHaveCountAsync(0, new() { Timeout = 60_000 });

    public Task<bool> ScrollsSideways() =>
        Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth");

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}
