using System.Text.Json;
using NodaTime;
using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// The numbers of one answer from Open-Meteo. Only these are cached, so no text of a request or an answer reaches the
/// disk.
/// </summary>
/// <param name="Fetched">When it was asked for.</param>
/// <param name="Times">In Unix seconds.</param>
/// <param name="Values">[variable][time], with NaN for missing.</param>
internal sealed record HourlyWeather(Instant Fetched, long[] Times, double[][] Values)
{
    /// <summary>Radiation is the mean of the hour before its stamp. The others hold at the stamp.</summary>
    public static IReadOnlyList<(string Api, string Input, int SecondsBefore)> Variables { get; } =
    [
        ("temperature_2m", KnownInput.Temperature, 0),
        ("shortwave_radiation", "irradiance", NodaConstants.SecondsPerHour),
        ("wind_speed_10m", "wind_speed", 0),
        ("relative_humidity_2m", "humidity", 0),
    ];

    /// <summary>The last time that has a temperature.</summary>
    public Instant Until =>
        Array.FindLastIndex(Values[0], double.IsFinite) is >= 0 and var last
            ? Instant.FromUnixTimeSeconds(Times[last])
            : Instant.MinValue;

    /// <summary>
    /// Null if it is not hourly weather. Without <paramref name="fetched"/>, it is from the cache and says so itself.
    /// </summary>
    public static HourlyWeather? Parse(byte[] json, Instant? fetched)
    {
        const long LatestTime = 10_000_000_000;
        try
        {
            using var document = JsonDocument.Parse(json);
            JsonElement hourly = document.RootElement.GetProperty("hourly");
            long[] times = [.. hourly.GetProperty("time").EnumerateArray().Select(time => time.GetInt64())];
            double[][] values =
            [
                .. Variables.Select(variable =>
                    hourly
                        .GetProperty(variable.Api)
                        .EnumerateArray()
                        .Select(value => value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble())
                        .ToArray()
                ),
            ];
            return
                values.All(column => column.Length == times.Length)
                && times.All(time => time is > -LatestTime and < LatestTime)
                ? new(
                    fetched ?? Instant.FromUnixTimeSeconds(document.RootElement.GetProperty("fetched").GetInt64()),
                    times,
                    values
                )
                : null;
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
            )
        {
            return null;
        }
    }

    /// <summary>Null if the file is absent or damaged.</summary>
    public static HourlyWeather? Load(string path)
    {
        try
        {
            return Parse(File.ReadAllBytes(path), null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>False if the file cannot be written.</summary>
    public bool TrySave(string path)
    {
        var hourly = new Dictionary<string, object> { ["time"] = Times };
        foreach ((int slot, var variable) in Variables.Index())
            hourly[variable.Api] = Array.ConvertAll(Values[slot], value =>
                double.IsFinite(value) ? value : (double?)null
            );
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var file = OutputFile.Open(path);
            JsonSerializer.Serialize(file.Stream, new { fetched = Fetched.ToUnixTimeSeconds(), hourly });
            file.Commit();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or WattcastException)
        {
            return false;
        }
    }
}
