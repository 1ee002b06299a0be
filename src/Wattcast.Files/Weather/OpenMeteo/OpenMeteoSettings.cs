using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Files;

/// <summary>
/// Where Open-Meteo is, and how patient to be. It is no record, so that printing it cannot show the key.
/// </summary>
internal sealed class OpenMeteoSettings
{
    private const string AddressVariable = "WATTCAST_OPEN_METEO_URL",
        KeyVariable = "WATTCAST_OPEN_METEO_KEY",
        CacheVariable = "WATTCAST_CACHE";

    /// <summary>A server that has all the APIs; null for Open-Meteo's own.</summary>
    public Uri? BaseAddress { get; init; }

    public string? Key { get; init; }

    /// <summary>Null to keep nothing.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>For each attempt.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Before the second attempt. It doubles for the third.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Lets the time pass until a call is within the limits.</summary>
    public Func<TimeSpan, CancellationToken, Task> Wait { get; init; } = Task.Delay;

    public static OpenMeteoSettings From(Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;
        Uri? address = null;
        if (
            Variable(AddressVariable) is { } text
            && !(
                Uri.TryCreate(text, UriKind.Absolute, out address)
                && address is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
            )
        )
        {
            throw new OptionException(
                $"{AddressVariable} is not a plain web address. "
                    + $"Give one such as https://weather.example.com, and any key in {KeyVariable}."
            );
        }
        string? caches = Variable("XDG_CACHE_HOME")
            ?? Variable("LOCALAPPDATA")
            ?? (Variable("HOME") is { } home ? Path.Combine(home, ".cache") : null);
        return new()
        {
            BaseAddress = address,
            Key = Variable(KeyVariable),
            CacheFolder = Variable(CacheVariable) ?? (caches is null ? null : Path.Combine(caches, "wattcast")),
        };
    }

    /// <summary>A call's address, but for its days and the key.</summary>
    public string Address(Location place, WeatherCall call)
    {
        (string host, string path) = call.Api switch
        {
            WeatherApi.Archive => ("archive-api", "archive"),
            WeatherApi.PreviousRuns => ("previous-runs-api", "forecast"),
            _ => ("api", "forecast"),
        };
        string server = BaseAddress?.AbsoluteUri.TrimEnd('/')
            ?? $"https://{(Key is null ? "" : "customer-")}{host}.open-meteo.com";
        return Invariant($"{server}/v1/{path}?latitude={place.Latitude}&longitude={place.Longitude}")
            + $"&hourly={string.Join(',', call.Variables.Select(variable => variable.Name))}"
            + "&wind_speed_unit=ms&timeformat=unixtime&timezone=GMT";
    }
}
