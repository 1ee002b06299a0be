using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using NodaTime;

namespace Wattcast.Tests.Cluster.Processes;

/// <summary>The built tool, serving as one node of a cluster on loopback.</summary>
internal sealed class Node : IDisposable
{
    public const string Key = "a-key-for-the-cluster";

    public static readonly Instant FirstReading = Instant.FromUtc(2025, 5, 1, 0, 0);

    private readonly HttpClient client;

    /// <param name="servers">Its PostgreSQL and its Redis.</param>
    /// <param name="host">A network namespace to run in, and its address there. Its HTTP is then out of reach.</param>
    public Node(LocalServers servers, (string Namespace, string Address)? host = null)
    {
        Address = new($"http://127.0.0.1:{LocalServers.FreePort()}");
        client = new() { BaseAddress = Address, DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };
        string[] launch = host is { } inside ? ["ip", "netns", "exec", inside.Namespace, "dotnet"] : ["dotnet"];
        Process = Process.Start(
            new ProcessStartInfo(
                launch[0],
                [
                    .. launch[1..],
                    Path.Combine(AppContext.BaseDirectory, "Wattcast.Cli.dll"),
                    "serve",
                    "--threads",
                    "1",
                    "--data",
                    $"{servers.Folder}/node-{Address.Port}",
                    "--urls",
                    Address.OriginalString,
                    "--silo-port",
                    SiloPort,
                    "--silo-address",
                    host?.Address ?? "127.0.0.1",
                ]
            )
            {
                Environment =
                {
                    ["WATTCAST_API_KEY"] = Key,
                    ["WATTCAST_POSTGRES"] = host is null ? servers.Postgres() : servers.Sockets.Postgres,
                    ["WATTCAST_REDIS"] = host is null ? servers.Redis : servers.Sockets.Redis,
                },
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Process.OutputDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        Process.ErrorDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Uri Address { get; }

    public string SiloPort { get; } = LocalServers.FreePort();

    public Process Process { get; }

    public ConcurrentQueue<string> Log { get; } = new();

    /// <summary>How often it has joined the cluster.</summary>
    public int Joins => Logged("Joined the cluster");

    /// <summary>A generated meter's hourly load: a daily wave of its own size, and some scatter.</summary>
    public static double Load(int meter, int hour) =>
        Math.Round(
            (5 + meter % 17)
                * (2 + Math.Sin((hour + meter % 5) * Math.PI / 12) + 0.3 * Math.Sin(hour * hour * 0.37 + meter)),
            3
        );

    public int Logged(string text) => Log.Count(line => line.Contains(text, StringComparison.Ordinal));

    /// <summary>Null if it does not answer.</summary>
    public async Task<HttpStatusCode?> SendAsync(
        HttpMethod method,
        string path,
        string? body = null,
        string type = "application/json"
    )
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, type),
        };
        try
        {
            using HttpResponseMessage reply = await client.SendAsync(request);
            return reply.StatusCode;
        }
        catch (Exception failure) when (failure is HttpRequestException or System.Net.Sockets.SocketException)
        {
            return null;
        }
    }

    public Task<HttpStatusCode?> HealthAsync() => SendAsync(HttpMethod.Get, "/healthz");

    public async Task<bool> CreateAsync(int meter, string settings) =>
        await SendAsync(HttpMethod.Put, $"/api/v1/series/meter-{meter}", settings)
            is HttpStatusCode.OK
                or HttpStatusCode.Created;

    /// <returns>Whether the readings of these days were acknowledged.</returns>
    public async Task<bool> UploadAsync(int meter, int firstDay, int days) =>
        await SendAsync(
            HttpMethod.Post,
            $"/api/v1/series/meter-{meter}/readings",
            "time,load\n"
                + string.Concat(
                    Enumerable
                        .Range(24 * firstDay, 24 * days)
                        .Select(hour =>
                            FormattableString.Invariant(
                                $"{FirstReading + Duration.FromHours(hour)},{Load(meter, hour)}\n"
                            )
                        )
                ),
            "text/csv"
        ) is HttpStatusCode.OK;

    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
        client.Dispose();
    }
}
