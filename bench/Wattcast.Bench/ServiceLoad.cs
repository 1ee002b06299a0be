using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using NodaTime;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>
/// The service in a process of its own on loopback. Every phase stops at its time limit, so the whole takes under a
/// minute.
/// </summary>
internal static class ServiceLoad
{
    private const int SeriesCount = 1000,
        Hours = 30 * 24,
        Clients = 4;

    public static void Run(string[] _)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
        string key = RandomNumberGenerator.GetHexString(32);
        using Process service = Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [
                    Path.Combine(AppContext.BaseDirectory, "Wattcast.Cli.dll"),
                    "serve",
                    "--data",
                    folder.FullName,
                    "--urls",
                    "http://127.0.0.1:0",
                ]
            )
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
                Environment = { ["WATTCAST_API_KEY"] = key },
            }
        )!;
        try
        {
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(58));
            using CancellationTokenRegistration stopping = limit.Token.Register(service.Kill);
            service.BeginOutputReadLine();
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new(service.StandardError.ReadLine()!.Split(' ')[^1].TrimEnd('.') + "/api/v1/series/"),
                DefaultRequestHeaders = { Authorization = new("Bearer", key) },
            };
            MeasureAsync(client).GetAwaiter().GetResult();
        }
        finally
        {
            service.Kill();
            service.WaitForExit();
            folder.Delete(recursive: true);
        }
    }

    private static async Task MeasureAsync(HttpClient client)
    {
        var random = new Random(1);
        string csv =
            "time,load\n"
            + string.Concat(
                Enumerable
                    .Range(0, Hours)
                    .Select(hour =>
                        Invariant(
                            $"{Instant.FromUtc(2025, 5, 1, 0, 0) + Duration.FromHours(hour)},{80 + 30 * Math.Sin(hour * Math.Tau / 24) + random.NextDouble():F2}\n"
                        )
                    )
            );
        (int created, _) = await EachAsync(SeriesCount, 10, index =>
            client.PutAsync($"s{index}", Json("""{"horizon": "24h", "model": "profile"}"""))
        );
        (int filled, double seconds) = await EachAsync(created, 20, index =>
            client.PostAsync($"s{index}/readings", new StringContent(csv))
        );
        Console.WriteLine(
            Invariant($"{filled * Hours / seconds:N0} readings a second: {filled} series of {created}, ")
                + Invariant($"in batches of {Hours} from {Clients} clients")
        );

        // A job that outlasts the benchmark keeps the queue training, should the series' own models be done.
        (
            await client.PostAsync("s0/backtests", Json("""{"models": ["mlp:steps=1000000"]}"""))
        ).EnsureSuccessStatusCode();
        List<double> forecasts = [],
            health = [];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 15; await Task.Delay(2))
        {
            await TimeAsync(client, $"s{random.Next(filled)}/forecast", forecasts);
            await TimeAsync(client, "/healthz", health);
        }
        Console.WriteLine($"stored forecast as JSON, while training: {Percentiles(forecasts)}");
        Console.WriteLine($"/healthz, in turn with those:            {Percentiles(health)}");
    }

    private static StringContent Json(string text) => new(text, Encoding.UTF8, "application/json");

    private static async Task<(int Done, double Seconds)> EachAsync(
        int count,
        int mostSeconds,
        Func<int, Task<HttpResponseMessage>> call
    )
    {
        int next = 0;
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(async _ =>
                {
                    while (
                        clock.Elapsed.TotalSeconds < mostSeconds
                        && Interlocked.Increment(ref next) is var number
                        && number <= count
                    )
                        (await call(number - 1)).EnsureSuccessStatusCode().Dispose();
                })
        );
        return (Math.Min(next, count), clock.Elapsed.TotalSeconds);
    }

    /// <summary>A series that has no forecast yet answers 202, which does not count.</summary>
    private static async Task TimeAsync(HttpClient client, string path, List<double> milliseconds)
    {
        long start = Stopwatch.GetTimestamp();
        using HttpResponseMessage response = (await client.GetAsync(path)).EnsureSuccessStatusCode();
        if (response.StatusCode == System.Net.HttpStatusCode.OK)
            milliseconds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
    }

    private static string Percentiles(List<double> times)
    {
        times.Sort();
        return times is []
            ? "no answers"
            : string.Create(
                CultureInfo.InvariantCulture,
                $"median {times[times.Count / 2]:F1} ms, 99th percentile {times[(int)(0.99 * times.Count)]:F1} ms, of {times.Count}"
            );
    }
}
