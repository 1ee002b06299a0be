using System.Diagnostics;
using System.Globalization;
using NodaTime;
using Wattcast.Service.Sql;
using Wattcast.Tests.Cluster.Processes;

namespace Wattcast.Tests.Cluster;

/// <summary>
/// Two nodes in network namespaces of the test's own, which lose each other but not their servers. It needs root, and
/// waits out a join's time limit, so it runs only with -explicit on.
/// </summary>
public sealed class SplitTests : IDisposable
{
    private const int Meters = 8;

    private readonly List<string> namespaces = [];
    private readonly List<Node> nodes = [];
    private LocalServers servers;
    private PostgresDatabase database;
    private int days;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        namespaces.ForEach(name => Ip($"netns delete {name}"));
        database?.Dispose();
        servers?.Dispose();
    }

    [Fact(Explicit = true)]
    public async Task Forecasts_go_on_through_a_split_and_the_node_that_was_shut_out_comes_back()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "It needs root on Linux.");
        servers = Servers.Require();
        servers.StartPostgres();
        servers.StartRedis();
        database = new(servers.Postgres());
        StartNodes();
        await Until("both nodes join", () => Task.FromResult(nodes.TrueForAll(node => node.Joins == 1)));
        await SendAndAwaitForecasts(7);

        Ip($"-n {namespaces[0]} link set wire down");
        await SendAndAwaitForecasts(1);
        // It first learns that it was declared dead, and then fails to join.
        await Until("a join times out", () =>
            Task.FromResult(nodes.Exists(node => node.Logged("will join again") >= 2))
        );
        await SendAndAwaitForecasts(1);

        Ip($"-n {namespaces[0]} link set wire up");
        await Until("the node is back", () => Task.FromResult(nodes.Sum(node => node.Joins) >= 3));
        await SendAndAwaitForecasts(1);
        Assert.All(nodes, node => Assert.Equal(1, CountListeners(node)));
        Assert.Equal(
            [1],
            await database.QueryAsync<long>(
                "SELECT DISTINCT COUNT(*) FROM events WHERE alert = 'silent' GROUP BY series_id"
            )
        );
    }

    private static void Ip(string arguments)
    {
        using var ip = Process.Start("ip", arguments);
        ip.WaitForExit();
        Assert.True(ip.ExitCode == 0, $"ip {arguments} failed.");
    }

    private static int CountListeners(Node node)
    {
        const string Listening = "0A";
        string port = $":{int.Parse(node.SiloPort, CultureInfo.InvariantCulture):X4}";
        return File.ReadLines($"/proc/{node.Process.Id}/net/tcp")
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Count(cells => cells[1].EndsWith(port, StringComparison.Ordinal) && cells[3] == Listening);
    }

    private void StartNodes()
    {
        foreach (string side in new[] { "a", "b" })
        {
            string name = $"wattcast-{Environment.ProcessId}-{side}";
            Ip($"netns add {name}");
            namespaces.Add(name);
        }
        Ip($"-n {namespaces[0]} link add wire type veth peer name wire netns {namespaces[1]}");
        foreach ((int index, string name) in namespaces.Index())
        {
            // From the range that is kept for documentation, and seen only inside the two namespaces.
            string address = $"192.0.2.{index + 1}";
            Ip($"-n {name} address add {address}/24 dev wire");
            Ip($"-n {name} link set lo up");
            Ip($"-n {name} link set wire up");
            nodes.Add(new(servers, (name, address)));
        }
    }

    /// <summary>They go straight into the store, where the nodes' sweeps find them.</summary>
    private async Task SendAndAwaitForecasts(int count)
    {
        long Time(int hour) => (Node.FirstReading + Duration.FromHours(hour)).ToUnixTimeSeconds();
        var series = new SeriesStore(database, SystemClock.Instance);
        for (int meter = 0; meter < Meters; meter++)
        {
            await series.PutAsync($"meter-{meter}", new() { Model = "profile" });
            TimedValue[] readings =
            [
                .. Enumerable
                    .Range(24 * days, 24 * count)
                    .Select(hour => new TimedValue(Time(hour), Node.Load(meter, hour))),
            ];
            var upload = new Upload(readings, new Dictionary<string, IReadOnlyList<TimedValue>>());
            await new ReadingStore(database, SystemClock.Instance).AddAsync(
                await series.FindAsync($"meter-{meter}"),
                upload,
                Token
            );
        }
        days += count;
        string done = $"SELECT COUNT(DISTINCT series_id) FROM forecasts WHERE origin = {Time(24 * days)}";
        await Until($"every series has a forecast for day {days}", async () =>
            await database.QueryAsync<long>(done) is [Meters]
        );
    }

    private async Task Until(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        for (; !await holds(); await Task.Delay(500, Token))
        {
            if (waited.Elapsed > TimeSpan.FromMinutes(4))
                Assert.Fail(
                    $"Waited in vain until {what}.\n{string.Join('\n', nodes.SelectMany(node => node.Log.TakeLast(8)))}"
                );
        }
        TestContext.Current.TestOutputHelper.WriteLine($"{waited.Elapsed.TotalSeconds:F0} s until {what}");
    }
}
