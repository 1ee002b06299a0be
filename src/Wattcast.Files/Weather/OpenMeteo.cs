using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NodaTime;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Files;

/// <summary>Open-Meteo gave no weather. The message says why, and never holds the key.</summary>
internal sealed class WeatherUnavailableException(string message) : WattcastException(message);

/// <summary>Gets past and forecast weather from Open-Meteo, through a cache on disk. Threads may share it.</summary>
internal sealed class OpenMeteo(HttpClient client, OpenMeteoSettings settings, IClock clock)
{
    public const int ForecastDays = 16;

    // The archive runs about five days behind. The forecast API's past days overlap it, so a cached year serves for a
    // week.
    private const int ArchiveLagDays = 7,
        PastDays = 14,
        FirstArchiveYear = 1940,
        Attempts = 3;
    private static readonly Duration ForecastLife = Duration.FromHours(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);

    /// <summary>
    /// A client that follows no redirect, which could take the key elsewhere, and reads no endless answer.
    /// </summary>
    public static HttpClient NewClient() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = DecompressionMethods.All })
        {
            MaxResponseContentBufferSize = 16 << 20,
        };

    /// <summary>The weather of whole years in UTC, as far as it is known or forecast.</summary>
    /// <exception cref="WeatherUnavailableException">Some of it could not be had.</exception>
    public async Task<WeatherTable> GetAsync(
        Location place,
        int firstYear,
        int lastYear,
        CancellationToken cancellation
    )
    {
        Instant now = clock.GetCurrentInstant();
        LocalDate today = now.InUtc().Date,
            archived = today.PlusDays(-ArchiveLagDays),
            recent = today.PlusDays(-PastDays);
        List<HourlyWeather> parts = [];
        bool isCached = true;
        for (int year = Math.Max(firstYear, FirstArchiveYear); year <= Math.Min(lastYear, archived.Year); year++)
        {
            var yearEnd = new LocalDate(year, 12, 31);
            Instant needed = LocalDate.Min(yearEnd, recent.PlusDays(-1)).At(new LocalTime(23, 0)).InUtc().ToInstant();
            await Add(
                    "archive",
                    Invariant($"{year}"),
                    Invariant($"start_date={year}-01-01&end_date={LocalDate.Min(yearEnd, archived):R}"),
                    kept => kept.Until >= needed
                )
                .ConfigureAwait(false);
        }
        if (lastYear >= recent.Year)
        {
            await Add("forecast", "forecast", Invariant($"past_days={PastDays}&forecast_days={ForecastDays}"), kept =>
                    kept.Fetched <= now && now - kept.Fetched < ForecastLife
                )
                .ConfigureAwait(false);
        }
        Notice credit = new(NoticeKind.Input, "weather_credit", "The weather is from Open-Meteo.com (CC BY 4.0).");
        Notice uncached = new(
            NoticeKind.Input,
            "weather_not_cached",
            $"The weather cannot be cached in {settings.CacheFolder}. Set WATTCAST_CACHE to another folder.",
            [("folder", settings.CacheFolder ?? "")],
            isWarning: true
        );
        return new("Open-Meteo", Join(parts), isCached ? [credit] : [credit, uncached]) { IsObserved = true };

        async Task Add(string api, string name, string span, Func<HourlyWeather, bool> serves)
        {
            string address =
                Invariant($"{settings.Endpoint(api)}?latitude={place.Latitude}&longitude={place.Longitude}")
                + $"&hourly={string.Join(',', HourlyWeather.Variables.Select(variable => variable.Api))}"
                + "&wind_speed_unit=ms&timeformat=unixtime&timezone=GMT";
            string? path = settings.CacheFolder is null
                ? null
                : Path.Combine(
                    settings.CacheFolder,
                    "open-meteo",
                    $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(address)))[..16]}-{name}.json"
                );
            if (path is not null && HourlyWeather.Load(path) is { } kept && serves(kept))
            {
                parts.Add(kept);
                return;
            }
            parts.Add(
                HourlyWeather.Parse(await FetchAsync($"{address}&{span}", cancellation).ConfigureAwait(false), now)
                    ?? throw new WeatherUnavailableException("its answer was not hourly weather")
            );
            isCached &= path is null || parts[^1].TrySave(path);
        }
    }

    // The archive comes first, and wins where it has a value.
    private static WeatherColumn[] Join(List<HourlyWeather> parts) =>
        [
            .. HourlyWeather.Variables.Select(
                (variable, slot) =>
                    new WeatherColumn(
                        variable.Input,
                        null,
                        new Samples(
                            variable.Input,
                            parts
                                .SelectMany(part =>
                                    part.Times.Zip(part.Values[slot], (time, value) =>
                                        (Time: time - variable.SecondsBefore, Value: value)
                                    )
                                )
                                .Where(sample => double.IsFinite(sample.Value))
                                .DistinctBy(sample => sample.Time)
                        )
                    )
            ),
        ];

    private async Task<byte[]> FetchAsync(string address, CancellationToken cancellation)
    {
        var uri = new Uri(settings.Key is null ? address : $"{address}&apikey={Uri.EscapeDataString(settings.Key)}");
        for (int attempt = 1; ; attempt++)
        {
            TimeSpan pause = settings.FirstPause * (1 << (attempt - 1));
            string failure;
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(settings.Timeout);
            try
            {
                using HttpResponseMessage response = await client.GetAsync(uri, limit.Token).ConfigureAwait(false);
                byte[] body = await response.Content.ReadAsByteArrayAsync(limit.Token).ConfigureAwait(false);
                if (response.IsSuccessStatusCode)
                    return body;
                failure = Invariant($"it answered {(int)response.StatusCode}{Reason(body)}");
                pause = response.Headers.RetryAfter?.Delta ?? pause;
                if ((int)response.StatusCode is not (408 or 429 or >= 500) || pause > LongestPause)
                    throw new WeatherUnavailableException(failure);
            }
            catch (HttpRequestException)
            {
                failure = $"{uri.Host} could not be reached";
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                failure = $"{uri.Host} did not answer in time";
            }
            if (attempt == Attempts)
                throw new WeatherUnavailableException(failure);
            await Task.Delay(pause, cancellation).ConfigureAwait(false);
        }
    }

    private string Reason(byte[] body)
    {
        try
        {
            using var document = JsonDocument.Parse(body);
            string reason = document.RootElement.GetProperty("reason").GetString() ?? "";
            foreach (
                string secret in settings.Key is { } key ? [key, Uri.EscapeDataString(key)] : Array.Empty<string>()
            )
                reason = reason.Replace(secret, "(key)", StringComparison.OrdinalIgnoreCase);
            return $", {Wording.Quote(reason)}";
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return "";
        }
    }
}
