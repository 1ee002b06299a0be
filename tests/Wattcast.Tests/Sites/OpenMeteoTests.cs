using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Web;
using NodaTime;
using NodaTime.Text;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

/// <summary>Against a stand-in on loopback, whose every variable is the hour of the day.</summary>
public sealed class OpenMeteoTests : IDisposable, IClock
{
    private const string Key = "made-up-key";
    private static readonly LoadSeries Load = Generated.Series(200);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Tool tool = new();
    private readonly ConcurrentQueue<string> requests = new();
    private readonly ConcurrentQueue<int> statuses = new(); // 0 never answers
    private Instant now = Instant.FromUtc(2025, 6, 4, 8, 0);

    public OpenMeteoTests()
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = Answer(await listener.AcceptTcpClientAsync());
        });
    }

    [Fact]
    public void The_archive_and_the_forecast_join_and_are_cached_without_the_key()
    {
        LoadSeries load = Fetch();
        Assert.All(Enumerable.Range(0, Load.Count + 15 * 24), index =>
            Assert.Equal(
                (index % 24, (index + 1) % 24),
                (load.Input("temperature")[index], load.Input("irradiance")[index])
            )
        );
        Assert.Equal(3, requests.Count(request => request.EndsWith($"apikey={Key}", StringComparison.Ordinal)));
        Assert.Equal(load.Inputs[0].Values, Fetch().Inputs[0].Values);
        Assert.Equal(3, requests.Count);
        now += Duration.FromDays(1);
        Fetch();
        Assert.StartsWith("/v1/forecast", Assert.Single(requests.Skip(3)));
        Assert.All(Directory.GetFiles(tool.PathOf("cache/open-meteo")), path =>
            Assert.DoesNotContain(Key, path + File.ReadAllText(path))
        );
    }

    [Theory]
    [InlineData(new[] { 429, 503 }, 5, "CC BY")]
    [InlineData(new[] { 500, 500, 500 }, 3, "answered 500")]
    [InlineData(new[] { 400 }, 1, "No such key (key)")]
    [InlineData(new[] { 200 }, 1, "not hourly weather")]
    public void Passing_faults_are_retried_and_others_give_a_warning(int[] answers, int asked, string warning)
    {
        Array.ForEach(answers, statuses.Enqueue);
        LoadSeries load = Fetch();
        Assert.Equal((asked, warning == "CC BY" ? 4 : 0), (requests.Count, load.Inputs.Count));
        Assert.Contains(warning, Assert.Single(load.Notices).Message);
    }

    [Fact]
    public void A_silent_server_times_out()
    {
        Array.ForEach([0, 0, 0], statuses.Enqueue);
        Assert.Contains("in time", Assert.Single(Fetch(seconds: 0.1).Notices, notice => notice.IsWarning).Message);
    }

    public Instant GetCurrentInstant() => now;

    public void Dispose()
    {
        listener.Dispose();
        client.Dispose();
        tool.Dispose();
    }

    private LoadSeries Fetch(double seconds = 60) =>
        new FetchedWeather(
            new OpenMeteo(
                client,
                new()
                {
                    BaseAddress = new($"http://{listener.LocalEndpoint}"),
                    Key = Key,
                    CacheFolder = tool.PathOf("cache"),
                    FirstPause = TimeSpan.Zero,
                    Timeout = TimeSpan.FromSeconds(seconds),
                },
                this
            ),
            new(51.5, -0.12)
        ).AddTo(Load, TestContext.Current.CancellationToken);

    private async Task Answer(TcpClient connection)
    {
        using var reader = new StreamReader(connection.GetStream());
        string target = (await reader.ReadLineAsync()).Split(' ')[1];
        while (await reader.ReadLineAsync() is { Length: > 0 })
            continue;
        requests.Enqueue(target);
        bool fails = statuses.TryDequeue(out int status);
        if (fails && status == 0)
        {
            await reader.ReadToEndAsync();
            return;
        }
        string body = fails ? $$"""{"error":true,"reason":"No such key {{Key}}"}""" : Weather(target);
        await reader.BaseStream.WriteAsync(
            Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {(fails ? status : 200)} X\r\nConnection: "
                    + $"close\r\nContent-Length: {body.Length}\r\n\r\n{body}"
            )
        );
    }

    private string Weather(string target)
    {
        var query = HttpUtility.ParseQueryString(target.Split('?')[1]);
        int Day(string date, string days, int sign) =>
            ClockTime.DayOf(
                query[date] is { } text
                    ? LocalDatePattern.Iso.Parse(text).Value.PlusDays(sign > 0 ? 1 : 0)
                    : now.InUtc().Date.PlusDays(sign * JsonSerializer.Deserialize<int>(query[days]))
            );
        int first = Day("start_date", "past_days", -1),
            end = Day("end_date", "forecast_days", 1);
        long[] hours = [.. Enumerable.Range(24 * first, 24 * (end - first)).Select(hour => (long)hour)];
        var hourly = query["hourly"].Split(',').ToDictionary(name => name, _ => hours.Select(hour => hour % 24));
        hourly["time"] = hours.Select(hour => 3600 * hour);
        return JsonSerializer.Serialize(new { hourly });
    }
}
