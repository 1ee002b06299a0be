using System.Net;
using System.Security.Cryptography;
using System.Text;
using NodaTime;

namespace Wattcast.Files;

/// <summary>
/// Open-Meteo, through a cache on disk. All the series of a process share one, so that their calls are paced together.
/// </summary>
internal sealed class OpenMeteo(HttpClient client, OpenMeteoSettings settings, IClock clock) : IDisposable
{
    private readonly WeatherRequests requests = new(client, settings, clock);

    // The free service takes one call at a time from an address.
    private readonly SemaphoreSlim turn = new(1);

    public Instant Now => clock.GetCurrentInstant();

    /// <summary>The cache's folder, if the last answer could not be written there.</summary>
    public string? UnwritableFolder { get; private set; }

    /// <summary>
    /// A client that follows no redirect, which could take the key elsewhere, and reads no endless answer.
    /// It goes to a server on this machine directly, since a proxy would look for it on its own.
    /// </summary>
    public static HttpClient NewClient(OpenMeteoSettings settings) =>
        new(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                AutomaticDecompression = DecompressionMethods.All,
                UseProxy = settings.BaseAddress is not { IsLoopback: true },
            }
        )
        {
            MaxResponseContentBufferSize = 16 << 20,
        };

    /// <summary>A fresh answer, or else the refusal, with whatever older answer is cached.</summary>
    public async Task<WeatherAnswer> GetAsync(Location place, WeatherCall call, CancellationToken cancellation)
    {
        string? path = CachePath(place, call);
        HourlyWeather? Kept() => path is null ? null : HourlyWeather.Load(path, call.Variables);
        bool IsFresh(HourlyWeather? weather) => weather is not null && call.IsFresh(weather, Now);

        HourlyWeather? kept = Kept();
        if (IsFresh(kept))
            return new(kept);
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            // Another series at this place may have had its turn meanwhile.
            kept = Kept();
            if (IsFresh(kept))
                return new(kept);
            WeatherAnswer answer = await requests.SendAsync(place, call, cancellation).ConfigureAwait(false);
            if (answer.Weather is null)
                return answer with { Weather = kept };
            UnwritableFolder = path is null || answer.Weather.TrySave(path) ? null : settings.CacheFolder;
            return answer;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private string? CachePath(Location place, WeatherCall call)
    {
        if (settings.CacheFolder is null)
            return null;
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(settings.Address(place, call)));
        return Path.Combine(
            settings.CacheFolder,
            "open-meteo",
            $"{Convert.ToHexStringLower(hash)[..16]}-{call.Name}.json"
        );
    }
}
