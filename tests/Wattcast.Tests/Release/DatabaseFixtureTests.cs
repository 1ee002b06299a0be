using System.Data.Common;
using System.Text.Json.Nodes;
using Dapper;
using NodaTime;
using Wattcast.Series;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Tests.Service;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Release;

/// <summary>
/// The first release's database, filled from a generated series, and what the service answered then. They are never
/// written again.
/// </summary>
public class DatabaseFixtureTests : IClock
{
    private const string Office = "series/office";

    private static readonly string Stored = Snapshot.PathOf("service-1/wattcast.db"),
        Answers = Snapshot.PathOf("service-1/answers.json");

    public Instant GetCurrentInstant() => Instant.FromUtc(2025, 6, 4, 6, 0);

    [Fact]
    public async Task A_copy_opens_whole_answers_as_it_did_and_carries_on_with_its_model()
    {
        if (Snapshot.IsWriting && !File.Exists(Stored))
            await Write();
        JsonNode then = JsonNode.Parse(File.ReadAllText(Answers));
        await using RunningService service = NewService();
        File.Copy(Stored, Path.Combine(service.Folder, SqliteDatabase.FileName));
        await service.InitializeAsync();

        await using (
            DbConnection connection = await service.Get<Database>().OpenAsync(TestContext.Current.CancellationToken)
        )
        {
            Assert.Equal("ok", connection.ExecuteScalar<string>("PRAGMA integrity_check"));
            Assert.Empty(connection.Query("PRAGMA foreign_key_check"));
            Assert.Equal((int)then["inputs"], CountInputs(connection));
        }
        foreach ((string path, JsonNode answer) in then["answers"].AsObject())
            AssertKept(answer, (await service.Client.Call($"GET {path}")).Expect(200).Json);
        Assert.Null((await service.Get<RetentionStore>().ReadAsync()).Span);
        using HttpClient reader = Calls.NewClient(service.Address, (string)then["key"]);
        (await reader.Call($"GET {Office}")).Expect(200);
        (await reader.Call($"DELETE {Office}")).Expect(403);

        (await service.Client.Call($"POST {Office}/readings", """{"time": "2025-06-04T06:00Z", "load": 80}""")).Expect(
            200
        );
        JsonNode next = (
            await service.Client.Await($"{Office}/forecast", forecast =>
                (string)forecast["origin"] == "2025-06-04T12:00:00+00:00"
            )
        ).Json;
        Assert.Equal(("ridge", false), ((string)next["model"], (bool)next["fallback"]));
        AssertKept(
            then["answers"][$"{Office}/model"]["last_training"],
            (await service.Client.Call($"GET {Office}/model")).Json["last_training"]
        );
    }

    private static int CountInputs(DbConnection connection) =>
        connection.ExecuteScalar<int>("SELECT COUNT(*) FROM inputs");

    /// <summary>An answer may gain fields, and may not lose or change any.</summary>
    private static void AssertKept(JsonNode then, JsonNode now)
    {
        if (then is JsonObject fields)
        {
            // What the first release gave as a day's peak was the top of the curve.
            string Name(string old) => old is "peak" or "peak_time" && fields.ContainsKey("why") ? $"curve_{old}" : old;
            Assert.All(fields, field => AssertKept(field.Value, now[Name(field.Key)]));
        }
        else if (then is JsonArray items)
        {
            Assert.Equal(items.Count, now.AsArray().Count);
            Assert.All(items, (item, index) => AssertKept(item, now[index]));
        }
        else
        {
            Assert.True(JsonNode.DeepEquals(then, now), $"{then?.GetPath()} was {then}, and is {now}");
        }
    }

    private RunningService NewService() => new() { Adjust = options => options with { Clock = this } };

    private async Task Write()
    {
        await using RunningService service = NewService();
        await service.InitializeAsync();
        HttpClient client = service.Client;
        LoadSeries load = Generated.Series(35, minutes: 360);
        double[] temperature = [.. Enumerable.Range(0, load.Count).Select(index => 10 + 5 * Math.Sin(index / 3.7))];
        await client.Create("office", load.With(new("temperature", temperature), []), "ridge");
        await client.Await($"{Office}/forecast", forecast => !(bool)forecast["fallback"]);
        (await client.Call($"POST {Office}/readings", """{"time": "2025-06-04T00:00Z", "load": 52}""")).Expect(200);
        await client.Await($"{Office}/forecast", forecast => (string)forecast["origin"] == "2025-06-04T06:00:00+00:00");
        await client.Await($"{Office}/accuracy", accuracy => (int)accuracy["origins"] > 0);
        JsonNode job = (await client.Call($"POST {Office}/backtests", "{}")).Expect(202).Json;
        await client.Await($"{Office}/backtests/{job["id"]}", now => (string)now["state"] == "done");
        await client.Await(Office, series => (bool)series["up_to_date"]);
        JsonNode key = (await client.Call("POST keys", """{"name": "fixture", "read_only": true}""")).Expect(201).Json;

        var answers = new JsonObject { ["keys"] = (await client.Call("GET keys")).Json };
        foreach (
            string part in new[] { "", "/readings", "/forecast", "/forecasts", "/accuracy", "/model", "/backtests" }
        )
            answers[Office + part] = (await client.Call($"GET {Office}{part}")).Expect(200).Json;
        await using DbConnection connection = await service
            .Get<Database>()
            .OpenAsync(TestContext.Current.CancellationToken);
        // The keys that protect cookies are secrets, and a service makes new ones.
        connection.Execute("DELETE FROM shared_values");
        Directory.CreateDirectory(Path.GetDirectoryName(Stored));
        DataFolder.Backup(service.Folder, Stored);
        var record = new JsonObject
        {
            ["key"] = (string)key["key"],
            ["inputs"] = CountInputs(connection),
            ["answers"] = answers,
        };
        File.WriteAllText(Answers, $"{record}\n");
    }
}
