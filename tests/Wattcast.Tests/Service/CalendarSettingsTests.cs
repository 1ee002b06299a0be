using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NodaTime;
using Wattcast.Service.Sql;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Service;

[Collection(RunningService.Shared)]
public partial class CalendarSettingsTests(RunningService service)
{
    private HttpClient Client => service.Client;

    [Fact]
    public void Unset_they_stay_out_of_the_recipe() =>
        Assert.Equal(
            """{"zone":"UTC","step":"1h","horizon":"48h","model":"auto","unit":null,"issue_at":null,"""
                + "\"country\":null,\"location\":null,\"refit\":\"\"}",
            new SeriesSettings { Closed = [], Exclude = [] }.Recipe
        );

    [Fact]
    public async Task A_forecast_follows_the_weekend_the_closed_days_and_the_exclusions()
    {
        const string Settings = """
            {"model": "profile", "horizon": "7d", "step": "6h", "weekend": "fri,sat",
             "closed": ["2025-06-05"], "exclude": ["2025-05-25/2025-06-03"]}
            """;
        static double Shape(LocalDateTime time) =>
            time.Date >= new LocalDate(2025, 5, 25) ? 900
            : time.DayOfWeek is IsoDayOfWeek.Friday or IsoDayOfWeek.Saturday ? 40
            : 100;
        (await Client.Call("PUT series/gulf", Settings)).Expect(201);
        (
            await Client.Call(
                "POST series/gulf/readings",
                Generated.Series(20, Shape, minutes: 360, noise: 0.002).Csv()
            )
        ).Expect(200);
        JsonNode forecast = (await Client.Await("series/gulf/forecast", now => !(bool)now["fallback"])).Json;

        // From Wednesday, with the Thursday closed.
        IEnumerable<double> peaks = forecast["days"]
            .AsArray()
            .Select(day => 10 * Math.Round((double)day["curve_peak"] / 10));
        Assert.Equal([100, 40, 40, 40, 100, 100, 100], peaks);
        Assert.Contains("1 excluded period", forecast["notices"].ToJsonString());
    }

    [Fact]
    public async Task Live_scores_leave_out_what_is_excluded()
    {
        const string Settings =
            """{"model": "profile", "horizon": "24h", "exclude": ["2025-06-04T00:00/2025-06-04T01:00"]}""";
        (await Client.Call("PUT series/event", Settings)).Expect(201);
        (await Client.Call("POST series/event/readings", Generated.Series(10, _ => 100).Csv())).Expect(200);
        await Client.Await("series/event/forecast", now => !(bool)now["fallback"]);
        const string Later = "time,load\n2025-06-04T00:00Z,10\n2025-06-04T01:00Z,100\n2025-06-04T02:00Z,inf";
        Assert.Contains(
            "1 value is infinite",
            (await Client.Call("POST series/event/readings", Later)).Expect(200).Text
        );
        Reply accuracy = await Client.Await("series/event/accuracy", now => (int)now["origins"] > 0);
        Assert.InRange((double)accuracy.Json["scores"]["wape"], 0, 10);

        (await Client.Call("PUT series/event", """{"model": "profile", "horizon": "24h"}""")).Expect(200);
        accuracy = await Client.Await("series/event/accuracy", now => (int)now["scores"]["points"] == 2);
        Assert.InRange((double)accuracy.Json["scores"]["mae"], 40, 50);
        (await Client.Call("PUT series/event", Settings)).Expect(200);
        await Client.Await("series/event/accuracy", now => (int)now["scores"]["points"] == 1);
    }

    [Fact]
    public async Task A_calendar_becomes_the_closed_days_and_a_wrong_one_changes_nothing()
    {
        (await Client.Call("PUT series/school", """{"horizon": "24h", "closed": ["2020-01-01"]}""")).Expect(201);
        (await Client.Call("PUT series/school/closed", Calendar("RRULE:FREQ=YEARLY;COUNT=2"))).Expect(200);
        Assert.Contains("BEGIN:VCALENDAR", (await Client.Call("PUT series/school/closed", "a,b")).Expect(400).Text);
        Assert.Contains("cut off", (await Client.Call("PUT series/school/closed", Calendar()[..60])).Expect(400).Text);
        SeriesSettings saved = (await service.Get<SeriesStore>().FindAsync("school")).Settings;
        Assert.Equal(["2025-12-22..2025-12-24", "2026-12-22..2026-12-24"], saved.Closed);
        Assert.Equal("24h", saved.Horizon);
    }

    [Fact]
    public async Task Of_a_calendar_without_end_the_nearest_closures_are_kept()
    {
        (await Client.Call("PUT series/weekly", "{}")).Expect(201);
        JsonNode reply = (await Client.Call("PUT series/weekly/closed", Calendar("RRULE:FREQ=WEEKLY")))
            .Expect(200)
            .Json;
        Assert.Equal(SeriesSetup.MostListed, reply["closed"].AsArray().Count);
        Assert.Contains("Send it again before they run out", (string)reply["notices"][0]["message"]);
    }

    [Fact]
    public async Task A_guessed_country_without_rules_for_the_years_still_gets_its_forecast()
    {
        var clock = new TestClock(Instant.FromUtc(2060, 6, 4, 0, 0));
        await using var later = new RunningService { Adjust = options => options with { Clock = clock } };
        await later.InitializeAsync();
        await later.Client.Create("old", Generated.Series(10, zone: "Asia/Seoul", end: "2060-06-04T00:00"));
        Reply forecast = await later.Client.Await("series/old/forecast", now => !(bool)now["fallback"]);
        Assert.Contains("not known for 2060", forecast.Text);
    }

    [Theory]
    [InlineData("""{"weekend": "weekdays"}""", "weekend cannot be")]
    [InlineData("""{"closed": ["2025-06-05", "soon"]}""", "closed, item 2")]
    [InlineData("""{"closed": ["03/04/2025"]}""", "month first. Write it like 2025-12-24.")]
    [InlineData("""{"closed": [null]}""", "closed takes up to")]
    [InlineData("""{"exclude": ["2025-06-05"]}""", "exclude, item 1")]
    public async Task A_wrong_value_is_refused(string settings, string cause) =>
        Assert.Contains(cause, (await Client.Call("PUT series/wrong", settings)).Expect(400).Text);

    [Fact]
    public async Task The_settings_page_shows_and_saves_them()
    {
        CancellationToken stop = TestContext.Current.CancellationToken;
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = service.Address,
        };
        async Task Submit(string path, Dictionary<string, string> boxes, string calendar = null)
        {
            boxes["__RequestVerificationToken"] = Token()
                .Match(await browser.GetStringAsync(path, stop))
                .Groups[1]
                .Value;
            using var form = new MultipartFormDataContent();
            foreach ((string name, string text) in boxes)
                form.Add(new StringContent(text), name);
            if (calendar is not null)
                form.Add(new StringContent(calendar), "calendar", "terms.ics");
            Assert.Equal(HttpStatusCode.OK, (await browser.PostAsync(path, form, stop)).StatusCode);
        }

        (await Client.Call("PUT series/form", "{}")).Expect(201);
        await Submit("/sign-in", new() { ["key"] = RunningService.Key });
        await Submit(
            "/series/form/settings",
            new()
            {
                ["zone"] = "UTC",
                ["horizon"] = "24h",
                ["model"] = "profile",
                ["refit"] = "30d",
                ["weekend"] = "sun",
                ["closed"] = "2025-06-05 <b>works\r\n\r\n2025-06-09\r\n",
                ["exclude"] = "",
            },
            Calendar()
        );
        SeriesSettings saved = (await service.Get<SeriesStore>().FindAsync("form")).Settings;
        Assert.Equal(("sun", 3, null), (saved.Weekend, saved.Closed.Length, saved.Exclude));
        Assert.Contains(
            "2025-06-05 &lt;b&gt;works&#xA;2025-06-09&#xA;2025-12-22..2025-12-24</textarea>",
            await browser.GetStringAsync("/series/form/settings", stop)
        );
    }

    private static string Calendar(string rule = "SUMMARY:Holidays") =>
        "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:1\r\nDTSTART;VALUE=DATE:20251222\r\n"
        + $"DTEND;VALUE=DATE:20251225\r\n{rule}\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n";

    [GeneratedRegex("name=\"__RequestVerificationToken\"[^>]*value=\"([^\"]+)")]
    private static partial Regex Token();
}
