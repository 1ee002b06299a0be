using System.Globalization;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>A place, in degrees north and east.</summary>
internal readonly record struct Location(double Latitude, double Longitude)
{
    /// <summary>
    /// Reads 51.5,-0.12, rounded to about a kilometre: no weather model is finer, so no more is sent.
    /// </summary>
    public static Location? Parse(string text) =>
        text.Split(',')
            .Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    ? value
                    : double.NaN
            )
            .ToArray()
            is [>= -90 and <= 90 and var north, >= -180 and <= 180 and var east]
            ? new(Math.Round(north, 2), Math.Round(east, 2))
            : null;
}

/// <summary>
/// Where Open-Meteo is, and how patient to be. It is no record, so that printing it cannot show the key.
/// </summary>
internal sealed class OpenMeteoSettings
{
    private const string AddressVariable = "WATTCAST_OPEN_METEO_URL",
        KeyVariable = "WATTCAST_OPEN_METEO_KEY",
        CacheVariable = "WATTCAST_CACHE";

    /// <summary>A server that has both APIs; null for Open-Meteo's own.</summary>
    public Uri? BaseAddress { get; init; }

    public string? Key { get; init; }

    /// <summary>Null to keep nothing.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>For each attempt.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Before the second attempt. It doubles for the third.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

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

    /// <param name="api">"archive" or "forecast".</param>
    public string Endpoint(string api) =>
        (
            BaseAddress?.AbsoluteUri.TrimEnd('/')
            ?? $"https://{(Key is null ? "" : "customer-")}{(api == "archive" ? "archive-" : "")}api.open-meteo.com"
        ) + $"/v1/{api}";
}
