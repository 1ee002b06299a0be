using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Text.RegularExpressions;
using NodaTime;
using StackExchange.Redis;
using Wattcast.Service.Sql;
using Wattcast.Tests.Cluster.Processes;

namespace Wattcast.Tests.Cluster;

/// <summary>
/// Real nodes, which lose their servers and each other while readings arrive. One story, since a cluster is slow to
/// start.
/// </summary>
[CollectionDefinition(nameof(FaultTests), DisableParallelization = true), Collection(nameof(FaultTests))]
public sealed partial class FaultTests : IDisposable
{
    private const int Meters = 16,
        SharingMeters = 3,
        FirstDays = 14;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly List<Node> nodes = [];
    private LocalServers servers;
    private PostgresDatabase database;
    private int days;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private Node[] Living => [.. nodes.Where(node => !node.Process.HasExited)];

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        database?.Dispose();
        servers?.Dispose();
    }

    [Fact]
    public async Task No_reading_is_lost_and_every_series_gets_its_forecast_through_every_fault()
    {
        await StartBeforeTheDatabase();
        using HttpClient browser = await SignIn(nodes[0]);

        await UploadDuring("a node is killed and another added", FirstDays, async () =>
        {
            await Until("a model is trained", () => nodes.Exists(node => node.Logged("Trained ") > 0));
            nodes[0].Kill();
            nodes.Add(new(servers));
        });
        await Until("the new node joins", () => nodes[^1].Joins > 0);
        Assert.True(nodes.Count(node => node.Logged("Trained meter") > 0) > 1, "One node did all the training.");
        Assert.Equal([1], await database.QueryAsync<long>("SELECT COUNT(content) FROM fleet_models"));

        await UploadDuring("PostgreSQL crashes", 2, async () =>
        {
            servers.StopPostgres();
            foreach (Node node in Living)
                Assert.Equal(
                    HttpStatusCode.ServiceUnavailable,
                    await node.SendAsync(HttpMethod.Get, "/api/v1/series/meter-0")
                );
            servers.StartPostgres();
        });

        await using ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync(
            servers.Redis + ",allowAdmin=true"
        );
        await UploadDuring("Redis is wiped", 2, () => Rejoin(() => redis.GetServers()[0].FlushAllDatabases()));
        await AssertScheduleIsKept(redis);
        await UploadDuring("Redis restarts", 1, () => Rejoin(() =>
            {
                servers.StopRedis();
                servers.StartRedis();
            }));
        foreach (Node node in Living)
            Assert.Contains("meter-0", await browser.GetStringAsync(node.Address, Token));

        Array.ForEach(Living, node => node.Kill());
        nodes.Add(new(servers));
        await UploadDuring("a node starts among dead ones", 1, () => Task.CompletedTask);
        Assert.All(nodes, node => Assert.Equal(0, node.Logged(LocalServers.Password)));
    }

    private async Task StartBeforeTheDatabase()
    {
        servers = Servers.Require();
        database = new(servers.Postgres());
        servers.StartRedis();
        nodes.AddRange([new(servers), new(servers), new(servers)]);
        foreach (Node node in nodes)
            await Until("a node says that its database is down", async () =>
                await node.HealthAsync() == HttpStatusCode.ServiceUnavailable
            );
        servers.StartPostgres();
        foreach (Node node in nodes)
            await Until("a node is ready", async () => node.Joins > 0 && await node.HealthAsync() == HttpStatusCode.OK);

        // The schedule is half a day away, so that it comes only when the test moves it.
        int hour = (SystemClock.Instance.GetCurrentInstant().InUtc().Hour + 12) % 24;
        for (int meter = 0; meter < Meters; meter++)
            Assert.True(
                await nodes[meter % 3]
                    .CreateAsync(
                        meter,
                        $$"""{"horizon":"24h","issue_at":"{{hour}}:00","model":"{{(meter < SharingMeters ? "global" : "ridge")}}"}"""
                    )
            );
    }

    /// <summary>
    /// Each day is sent, to any node, until it is acknowledged and never again. Then every reading and forecast must be
    /// there.
    /// </summary>
    private async Task UploadDuring(string fault, int count, Func<Task> cause)
    {
        Node[] targets = Living;
        await Task.WhenAll([
            Task.Run(cause, Token),
            .. Enumerable
                .Range(0, Meters)
                .Select(async meter =>
                {
                    await Task.Delay(40 * meter, Token);
                    for (int day = days, turn = meter, size = days == 0 ? count : 1; day < days + count; day += size)
                        await Until($"an upload is taken while {fault}", () =>
                            targets[turn++ % targets.Length].UploadAsync(meter, day, size)
                        );
                }),
        ]);
        days += count;

        long end = (Node.FirstReading + Duration.FromDays(days)).ToUnixTimeSeconds();
        await Until($"every series has its forecast after {fault}", async () =>
            await Count($"SELECT COUNT(DISTINCT series_id) FROM forecasts WHERE origin = {end} AND is_fallback = 0")
            == Meters
        );
        for (int meter = 0; meter < Meters; meter++)
        {
            Assert.Equal(
                Enumerable.Range(0, 24 * days).Select(hour => Node.Load(meter, hour)),
                await database.QueryAsync<double>(
                    "SELECT value FROM readings JOIN series ON id = series_id WHERE name = @name ORDER BY time",
                    new { name = $"meter-{meter}" }
                )
            );
        }
    }

    private async Task Rejoin(Action fault)
    {
        (Node Node, int Joins)[] before = [.. Living.Select(node => (node, node.Joins))];
        fault();
        await Until("every node joins again", () => before.All(one => one.Node.Joins > one.Joins));
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.All(Living, node =>
            Assert.Single(listeners, listener => listener.ToString() == $"127.0.0.1:{node.SiloPort}")
        );
    }

    /// <summary>The same issue time falls due twice, as it would for a grain that ran twice.</summary>
    private async Task AssertScheduleIsKept(ConnectionMultiplexer redis)
    {
        long now = SystemClock.Instance.GetCurrentInstant().ToUnixTimeSeconds();
        for (int round = 0; round < 2; round++)
        {
            await database.ExecuteAsync("UPDATE series SET next_issue = @now", new { now });
            await Until("the schedule moves on", async () =>
                await Count($"SELECT COUNT(*) FROM series WHERE next_issue > {now}") == Meters
            );
        }
        Assert.Equal(
            Enumerable.Repeat(1L, Meters),
            await database.QueryAsync<long>(
                "SELECT COUNT(*) FROM forecasts WHERE cause LIKE 'schedule/%' GROUP BY series_id"
            )
        );
        await Until("the reminders are back", () =>
            redis.GetServers()[0].Keys(pattern: "*reminders*").Sum(key => redis.GetDatabase().SortedSetLength(key))
            == Meters
        );
        // They are for today, so no forecast from the test's old readings could replace them.
        await database.ExecuteAsync("DELETE FROM forecasts WHERE cause LIKE 'schedule/%'");
    }

    private static async Task<HttpClient> SignIn(Node node)
    {
        // Cookies ignore ports, so this client sends the same ones to every node.
        var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var page = new Uri(node.Address, "/sign-in");
        string token = FormToken().Match(await browser.GetStringAsync(page, Token)).Groups[1].Value;
        using var form = new FormUrlEncodedContent([new("key", Node.Key), new("__RequestVerificationToken", token)]);
        (await browser.PostAsync(page, form, Token)).EnsureSuccessStatusCode();
        return browser;
    }

    /// <summary>Null if the connection was one from before a crash.</summary>
    private async Task<long?> Count(string sql)
    {
        try
        {
            return (await database.QueryAsync<long>(sql))[0];
        }
        catch (System.Data.Common.DbException)
        {
            return null;
        }
    }

    private Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));

    private async Task Until(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        for (; !await holds(); await Task.Delay(250, Token))
        {
            if (waited.Elapsed > Patience)
            {
                Assert.Fail(
                    $"Waited in vain until {what}.\n"
                        + string.Join(
                            "\n\n",
                            nodes.Select(node =>
                                string.Join(
                                    '\n',
                                    node.Log.Where(line => !line.Contains("RequestLog", StringComparison.Ordinal))
                                        .TakeLast(12)
                                )
                            )
                        )
                );
            }
        }
        if (waited.Elapsed.TotalSeconds > 5)
            TestContext.Current.TestOutputHelper.WriteLine($"{waited.Elapsed.TotalSeconds:F0} s until {what}");
    }

    [GeneratedRegex("name=\"__RequestVerificationToken\"[^>]* value=\"([^\"]+)\"")]
    private static partial Regex FormToken();
}
