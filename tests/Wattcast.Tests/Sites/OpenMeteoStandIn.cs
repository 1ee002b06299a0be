using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Web;
using NodaTime;
using NodaTime.Text;
using Wattcast.Series;

namespace Wattcast.Tests.Sites;

/// <summary>
/// Answers as Open-Meteo does, on loopback and on a clock of its own. Every variable is the hour of the day, plus the
/// whole degrees of latitude, plus a hundredth for each day by which it was forecast ahead.
/// </summary>
internal sealed class OpenMeteoStandIn : IDisposable, IClock
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<long, double> weightByMinute = new();

    public OpenMeteoStandIn()
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = Answer(await listener.AcceptTcpClientAsync());
        });
    }

    public Uri Address => new($"http://{listener.LocalEndpoint}");

    public Instant Now { get; set; } = Instant.FromUtc(2025, 6, 4, 8, 0);

    /// <summary>Each as "forecast", "archive" or "runs", with its path and query.</summary>
    public ConcurrentQueue<(string Api, string Target)> Requests { get; } = new();

    /// <summary>The status and reason for an API, or null to give weather. Status 0 never answers.</summary>
    public Func<string, (int Status, string Reason)?> Refuses { get; set; } = _ => null;

    /// <summary>The most weighted calls in any minute of its clock.</summary>
    public double BusiestMinute => weightByMinute.Values.Max();

    public double Weight => weightByMinute.Values.Sum();

    public Instant GetCurrentInstant() => Now;

    public void Dispose() => listener.Dispose();

    private async Task Answer(TcpClient connection)
    {
        using var reader = new StreamReader(connection.GetStream());
        string target = (await reader.ReadLineAsync()).Split(' ')[1];
        while (await reader.ReadLineAsync() is { Length: > 0 })
            continue;
        string api =
            target.Contains("previous_day") ? "runs"
            : target.Contains("/archive") ? "archive"
            : "forecast";
        Requests.Enqueue((api, target));
        (int status, string reason) = Refuses(api) ?? (200, null);
        if (status == 0)
        {
            await reader.ReadToEndAsync();
            return;
        }
        string body = reason is null ? Weather(target) : JsonSerializer.Serialize(new { error = true, reason });
        await reader.BaseStream.WriteAsync(
            Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n{body}"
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
                    : Now.InUtc().Date.PlusDays(sign * JsonSerializer.Deserialize<int>(query[days]))
            );
        int first = Day("start_date", "past_days", -1);
        int end = Day("end_date", "forecast_days", 1);
        string[] names = query["hourly"].Split(',');
        double weight = Math.Max(1, names.Length * Math.Max(14, end - first) / 140.0);
        weightByMinute.AddOrUpdate(Now.ToUnixTimeSeconds() / 60, weight, (_, before) => before + weight);

        int north = (int)double.Parse(query["latitude"], CultureInfo.InvariantCulture);
        int[] hours = [.. Enumerable.Range(24 * first, 24 * (end - first))];
        double Ahead(string name) => name.Contains("previous_day") ? (name[^1] - '0') / 100.0 : 0;
        var hourly = names.ToDictionary(name => name, name => hours.Select(hour => hour % 24 + north + Ahead(name)));
        hourly["time"] = hours.Select(hour => 3600.0 * hour);
        return JsonSerializer.Serialize(new { hourly });
    }
}
