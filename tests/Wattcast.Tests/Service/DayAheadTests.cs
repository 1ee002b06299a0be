using System.Text.Json.Nodes;
using NodaTime;
using Wattcast.Series;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Service;

/// <summary>The settings of a daily job, on a service whose clock the test moves.</summary>
public sealed class DayAheadTests : IAsyncLifetime
{
    private readonly TestClock clock = new(Instant.FromUtc(2025, 6, 4, 6, 0));
    private RunningService service;

    private HttpClient Client => service.Client;

    public ValueTask InitializeAsync()
    {
        service = new() { Adjust = options => options with { Clock = clock } };
        return service.InitializeAsync();
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Fact]
    public async Task The_day_ahead_forecast_is_found_by_its_date_and_scored_by_lead()
    {
        const string Settings = """{"model": "profile", "horizon": "tomorrow", "issue_at": "09:00", "limit": 90}""";
        (await Client.Call("PUT series/a", Settings)).Expect(201);
        (await Client.Call("POST series/a/readings", Generated.Series(14).Csv())).Expect(200);
        await Client.Await("series/a/forecast");
        Assert.Contains(
            "issued at 2025-06-04T09:00",
            (await Client.Call("GET series/a/day-ahead/tomorrow")).Expect(404).Text
        );

        clock.Advance(Duration.FromHours(3));
        service.Get<Wattcast.Service.Cluster.NodeSilo>().Nudge("a");
        JsonNode issued = (await Client.Await("series/a/day-ahead/tomorrow")).Json;
        Assert.Equal(
            (90, 1),
            ((double)issued["limit"], Math.Round((double)issued["days"][0]["chance_above_limit"], 1))
        );

        clock.Advance(Duration.FromHours(39));
        LoadSeries later = Generated.Series(2, _ => 100, end: "2025-06-06T00:00", noise: 0);
        (await Client.Call("POST series/a/readings", later.Csv())).Expect(200);
        await Client.Await("series/a", series => (bool)series["up_to_date"]);
        JsonNode found = (await Client.Call("GET series/a/day-ahead/2025-06-05")).Expect(200).Json;
        Assert.Equal(issued["points"].ToJsonString(), found["points"].ToJsonString());

        JsonArray leads = (await Client.Call("GET series/a/day-ahead/accuracy")).Expect(200).Json["by_lead"].AsArray();
        Assert.Equal(Enumerable.Range(15, 24), leads.Select(lead => (int)lead["hours"]));
        Assert.All(leads, (lead, hour) =>
            Assert.Equal(
                Math.Abs((double)issued["points"][hour]["forecast"] - 100),
                (double)lead["scores"]["mae"],
                0.01
            )
        );
        (await Client.Call("GET series/a/day-ahead/soon")).Expect(400);
    }

    [Fact]
    public async Task A_delay_moves_the_origin_and_does_not_make_the_readings_stale()
    {
        (await Client.Call("PUT series/a", """{"model": "ridge", "horizon": "24h", "delay": "30h"}""")).Expect(201);
        (await Client.Call("POST series/a/readings", Generated.Series(20, end: "2025-06-03T00:00").Csv())).Expect(200);
        JsonNode forecast = (await Client.Await("series/a/forecast")).Json;
        Assert.Equal(
            ("2025-06-04T06:00:00+00:00", false, false),
            ((string)forecast["origin"], (bool)forecast["fallback"], (bool)forecast["stale"])
        );
    }

    [Fact]
    public async Task Each_origin_sees_the_weather_that_had_been_issued_by_then()
    {
        await Client.Create("a", Generated.Series(3));
        const string Issues = """
            issued,time,temperature
            2025-06-03T06:00Z,2025-06-04T01:00Z,10.1
            2025-06-03T06:00Z,2025-06-04T02:00Z,11
            2025-06-04T00:00Z,2025-06-04T01:00Z,20
            """;
        Assert.Equal(3, (int)(await Client.Call("POST series/a/weather", Issues)).Expect(200).Json["changed"]);
        Assert.Equal(0, (int)(await Client.Call("POST series/a/weather", Issues)).Json["changed"]);
        const string More = """{"issued": "2025-06-04T00:00Z", "time": "2025-06-04T02:00Z", "temperature": 21}""";
        (await Client.Call("POST series/a/weather", More)).Expect(200);
        Assert.Contains(
            "in the future",
            (await Client.Call("POST series/a/weather", More.Replace("04T00", "05T00"))).Expect(400).Text
        );

        SeriesRow row = await service.Get<SeriesStore>().FindAsync("a");
        LoadSeries load = await service.Get<SeriesReader>().LoadAsync(row, null, TestContext.Current.CancellationToken);
        Assert.Equal([10.1, 11], new History(load, 71).Input("temperature").Values[73..75]);
        Assert.Equal([20, 21], new History(load, 72).Input("temperature").Values[73..75]);
    }

    [Fact]
    public async Task An_upload_only_key_can_do_nothing_else()
    {
        (await Client.Call("PUT series/a", "{}")).Expect(201);
        (await Client.Call("POST keys", """{"name": "x", "upload_only": true, "read_only": true}""")).Expect(400);
        Reply key = await Client.Call("POST keys", """{"name": "meter", "upload_only": true}""");
        using HttpClient meter = Calls.NewClient(service.Address, (string)key.Expect(201).Json["key"]);
        (await meter.Call("POST series/a/readings", "time,load\n2025-06-04T00:00Z,1")).Expect(200);
        (await meter.Call("POST series/a/weather", "time,temperature\n2025-06-04T00:00Z,1")).Expect(200);
        string[] others =
        [
            "GET series",
            "GET series/a/readings",
            "DELETE series/a",
            "GET keys",
            "GET /metrics",
            "GET /",
        ];
        foreach (string line in others)
            Assert.Contains("can only upload", (await meter.Call(line)).Expect(403).Text);
        (await meter.Call("POST series/a/whatif", "{}")).Expect(403);
    }
}
