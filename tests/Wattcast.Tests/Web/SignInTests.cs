using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Tests.Web;

public sealed class SignInTests : IAsyncLifetime
{
    private readonly HttpClient client = new(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false })
    {
        DefaultRequestHeaders = { { "Accept", "text/html" } },
    };
    private WebSite site;

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        site = await WebSite.Start();
        await site.Get<SeriesDesk>().PutAsync("a", new());
    }

    public ValueTask DisposeAsync()
    {
        client.Dispose();
        return site.DisposeAsync();
    }

    [Fact]
    public async Task TheCookieReadsSurvivesARestartAndEndsWithItsKey()
    {
        foreach (
            string path in new[]
            {
                "/",
                "/add",
                "/tariffs",
                "/series/a",
                "/series/a/settings",
                "/assets/app.js",
                "/api/v1/series/a/readings",
            }
        )
            Assert.StartsWith("/sign-in", (await Get(path)).Headers.Location?.OriginalString);
        Assert.Contains(
            "script-src 'self';",
            (await Get("/sign-in")).Headers.GetValues("Content-Security-Policy").Single()
        );
        Assert.Contains("not known", await (await Post("/sign-in", ("key", "wrong"))).Content.ReadAsStringAsync(Stop));

        string key = await site.Get<KeyStore>().CreateAsync("k", "", isReadOnly: false);
        foreach (
            (string next, string goes) in new[]
            {
                ("//other.invalid", "/"),
                ("https://other.invalid", "/"),
                ("/%5Cother.invalid", "/"),
                ("/add", "/add"),
            }
        )
            Assert.Equal(goes, (await Post($"/sign-in?next={next}", ("key", key))).Headers.Location.OriginalString);
        Assert.Equal(HttpStatusCode.OK, (await Get("/api/v1/series/a/readings")).StatusCode);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await client.PutAsJsonAsync($"{site.Address}/api/v1/series/b", new { }, Stop)).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (
                await client.PostAsync(
                    $"{site.Address}/series/a/settings?handler=delete",
                    new FormUrlEncodedContent([new("confirmation", "a")]),
                    Stop
                )
            ).StatusCode
        );

        await site.Restart();
        Assert.Equal(HttpStatusCode.OK, (await Get("/series/a")).StatusCode);
        await site.Get<KeyStore>().RevokeAsync("k");
        Assert.Equal(HttpStatusCode.Redirect, (await Get("/series/a")).StatusCode);
    }

    [Fact]
    public async Task AReadOnlyKeyChangesNothingAndCookiesAreStrict()
    {
        string key = await site.Get<KeyStore>().CreateAsync("r", "", isReadOnly: true);
        Assert.EndsWith("; path=/; samesite=strict; httponly", Cookie(await Post("/sign-in", ("key", key))));
        foreach (
            string path in new[]
            {
                "/add?handler=store",
                "/series/a/settings",
                "/series/a/settings?handler=retrain",
                "/series/a/settings?handler=delete",
                "/series/a/readings?handler=delete",
            }
        )
            Assert.Equal(HttpStatusCode.Forbidden, (await Post(path, ("confirmation", "a"))).StatusCode);
        Assert.NotNull(await site.Get<SeriesStore>().FindAsync("a"));

        client.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        Assert.Contains("; secure;", Cookie(await Post("/sign-in", ("key", key))));
    }

    [Fact]
    public async Task AWrongKeyIsA401AndALargeBodyIsNotRead()
    {
        Assert.Equal(HttpStatusCode.Unauthorized, (await Post("/sign-in", ("key", "wrong"))).StatusCode);
        HttpResponseMessage large = await Post("/sign-in", ("key", WebSite.Key + new string(' ', 20_000)));
        Assert.Contains("too large", await large.Content.ReadAsStringAsync(Stop));
    }

    [Theory]
    [InlineData("k", true)]
    [InlineData(WebSite.Key, false)]
    [InlineData(null, false)]
    public void AShortKeyDrawsAWarning(string? key, bool warns) =>
        Assert.Equal(warns, Access.Warning(new("", "", _ => key)) is not null);

    private static string Cookie(HttpResponseMessage answer) =>
        answer.Headers.GetValues("Set-Cookie").Single(text => text.StartsWith("wattcast=", StringComparison.Ordinal));

    private Task<HttpResponseMessage> Get(string path) => client.GetAsync(site.Address + path, Stop);

    private async Task<HttpResponseMessage> Post(string path, (string Name, string Value) field)
    {
        string token = Regex
            .Match(await client.GetStringAsync($"{site.Address}/sign-in", Stop), "type=\"hidden\" value=\"([^\"]+)")
            .Groups[1]
            .Value;
        return await client.PostAsync(
            site.Address + path,
            new FormUrlEncodedContent([new(field.Name, field.Value), new("__RequestVerificationToken", token)]),
            Stop
        );
    }
}
