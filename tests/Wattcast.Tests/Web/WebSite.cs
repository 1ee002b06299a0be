using System.Text;
using Microsoft.Playwright;
using NodaTime;
using Wattcast.Series;
using Wattcast.Tests.Service;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Web;

/// <summary>A service on loopback whose clock stands just after the generated readings end.</summary>
internal sealed class WebSite : IAsyncDisposable, NodaTime.IClock
{
    public const string Key = RunningService.Key;

    private readonly RunningService service;

    private WebSite() => service = new() { Adjust = options => options with { Clock = this } };

    public string Address => service.Address.GetLeftPart(UriPartial.Authority);

    public static async Task<WebSite> Start()
    {
        var site = new WebSite();
        await site.service.InitializeAsync();
        return site;
    }

    public static FilePayload File(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(text),
        };

    public static string Csv(string header, LoadSeries load, Func<int, LocalDateTime, FormattableString> row) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, load.Count)
                .Select(index => FormattableString.Invariant(row(index, load.TimeAt(index).LocalDateTime)))
                .Prepend(header)
        );

    public Instant GetCurrentInstant() => Instant.FromUtc(2025, 6, 4, 6, 0);

    public T Get<T>() => service.Get<T>();

    public Task Restart() => service.Restart();

    public async Task<WatchedPage> SignIn(Browser browser, string key = Key, string path = "/")
    {
        WatchedPage watched = await browser.Open(Address + path);
        watched.Page.SetDefaultTimeout(60_000);
        await watched.Page.GetByLabel("API key").FillAsync(key);
        await watched.Page.Keyboard.PressAsync("Enter");
        await watched.Page.GetByText("Sign out").WaitForAsync();
        return watched;
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();
}
