using System.Diagnostics;
using System.Globalization;
using Wattcast.Service.Sql;
using Wattcast.Tests.Cluster.Processes;

namespace Wattcast.Bench;

/// <summary>
/// Three nodes, PostgreSQL and Redis on loopback, with generated hourly meters that share the model global.
/// </summary>
internal sealed class ClusterCost(LocalServers servers, Database database, Node[] nodes)
{
    private const int Days = 14,
        Batch = 500,
        AfterLoss = 60,
        DefaultSeconds = 150;
    private const string Settings = """{"model":"global","horizon":"24h"}""";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private int count;

    /// <param name="arguments">After how many seconds no more series are added.</param>
    public static void Run(string[] arguments)
    {
        if (!LocalServers.AreInstalled)
            throw new InvalidOperationException("Install postgresql and redis-server.");
        using var servers = new LocalServers();
        servers.StartPostgres();
        servers.StartRedis();
        using var database = new PostgresDatabase(servers.Postgres());
        using Node first = new(servers),
            second = new(servers),
            third = new(servers);
        new ClusterCost(servers, database, [first, second, third])
            .MeasureAsync(
                arguments is [var seconds] ? int.Parse(seconds, CultureInfo.InvariantCulture) : DefaultSeconds
            )
            .GetAwaiter()
            .GetResult();
    }

    private async Task MeasureAsync(int seconds)
    {
        await Until(() => Task.FromResult(nodes.All(node => node.Joins > 0)));
        var clock = Stopwatch.StartNew();
        Console.WriteLine($"Empty: {Megabytes():F0} MB in the three nodes. CPU is in ms for each series of a step.");
        Console.WriteLine(
            $"{"step", -14} {"series", 7} {"wall s", 7} {"node CPU", 9} {"db CPU", 7} "
                + $"{"node MB", 8} {"reading B", 10} {"forecast B", 11} {"db kB/series", 13}"
        );
        foreach (int size in new[] { 1000, 10_000 })
        {
            await StepAsync("first forecast", async () =>
            {
                int before = count;
                for (; count < size && (count == before || clock.Elapsed.TotalSeconds < seconds); count += Batch)
                    await SendAsync(count, Batch, async (node, meter) =>
                        await node.CreateAsync(meter, Settings) && await node.UploadAsync(meter, 0, Days)
                    );
                return count - before;
            });
            await StepAsync("another day", async () =>
            {
                await SendAsync(count - Batch, Batch, (node, meter) => node.UploadAsync(meter, Days, 1));
                return Batch;
            });
        }
        Console.WriteLine(
            $"Fallbacks: {await NumberAsync("SELECT COUNT(*) FROM forecasts WHERE is_fallback = 1")}. "
                + $"Nodes that had to join again: {nodes.Count(node => node.Joins > 1)}."
        );

        nodes[0].Kill();
        clock.Restart();
        await SendAsync(count - AfterLoss, AfterLoss, (_, meter) =>
            nodes[1 + meter % 2].UploadAsync(meter, Days + 1, 1)
        );
        Console.WriteLine(
            $"A node is killed: {AfterLoss} series have new forecasts after {clock.Elapsed.TotalSeconds:F0} s."
        );
    }

    /// <param name="name">Of the row.</param>
    /// <param name="work">Gives how many series it dealt with.</param>
    private async Task StepAsync(string name, Func<Task<int>> work)
    {
        (double inNodes, double inDatabase, var clock) = (
            NodeMilliseconds(),
            PostgresMilliseconds(),
            Stopwatch.StartNew()
        );
        int done = await work();
        string cost =
            $"{clock.Elapsed.TotalSeconds, 7:F0} {(NodeMilliseconds() - inNodes) / done, 9:F1} "
            + $"{(PostgresMilliseconds() - inDatabase) / done, 7:F1}";
        long all = await NumberAsync(
            "SELECT CAST(SUM(pg_total_relation_size(relid)) AS BIGINT) FROM pg_stat_user_tables"
        );
        Console.WriteLine(
            $"{name, -14} {count, 7} {cost} {Megabytes(), 8:F0} "
                + $"{await RowBytesAsync("readings"), 10} "
                + $"{await RowBytesAsync("forecasts", "forecast_bodies"), 11} {all / 1000.0 / count, 13:F1}"
        );
    }

    /// <summary>Sends for each of these meters, and waits until all have their forecasts.</summary>
    private async Task SendAsync(int first, int meters, Func<Node, int, Task<bool>> send)
    {
        await Parallel.ForAsync(
            first,
            first + meters,
            new ParallelOptions { MaxDegreeOfParallelism = 12 },
            async (meter, _) => await Until(() => send(nodes[meter % 3], meter))
        );
        await Until(async () => await NumberAsync("SELECT COUNT(*) FROM series WHERE version > handled_version") == 0);
    }

    private static async Task Until(Func<Task<bool>> holds)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(200))
        {
            if (waited.Elapsed > Patience)
                throw new TimeoutException("The cluster has stopped making progress.");
        }
    }

    private async Task<long> NumberAsync(string sql) => (await database.QueryAsync<long>(sql))[0];

    /// <summary>The size of all these tables, for each row of the first.</summary>
    private Task<long> RowBytesAsync(params string[] tables)
    {
        string size = string.Join(" + ", tables.Select(table => $"pg_total_relation_size('{table}')"));
        return NumberAsync($"SELECT ({size}) / COUNT(*) FROM {tables[0]}");
    }

    private double NodeMilliseconds() => nodes.Sum(node => Fresh(node).TotalProcessorTime.TotalMilliseconds);

    private double Megabytes() => nodes.Sum(node => Fresh(node).WorkingSet64) / 1e6;

    private static Process Fresh(Node node)
    {
        node.Process.Refresh();
        return node.Process;
    }

    /// <summary>Of the server and its children, living or ended. Linux counts in ticks of 10 ms.</summary>
    private double PostgresMilliseconds()
    {
        string server = servers.PostgresProcess.ToString(CultureInfo.InvariantCulture);
        return 10
            * Directory
                .GetDirectories("/proc")
                .Sum(process =>
                {
                    try
                    {
                        string[] stat = File.ReadAllText($"{process}/stat").Split(' ');
                        return stat is [var id, "(postgres)", _, var parent, ..] && (id == server || parent == server)
                            ? stat[13..17].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture))
                            : 0;
                    }
                    catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
                    {
                        return 0;
                    }
                });
    }
}
