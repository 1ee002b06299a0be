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
/// <param name="Variables">What was asked for.</param>
/// <param name="Times">In Unix seconds.</param>
/// <param name="Values">[variable][time], with NaN for missing.</param>
internal sealed record HourlyWeather(
    Instant Fetched,
    IReadOnlyList<WeatherVariable> Variables,
    long[] Times,
    double[][] Values
)
{
    public Instant LastTime => TimeAt(Times.Length - 1);

    /// <summary>The last time that has a temperature.</summary>
    public Instant LastKnown => TimeAt(Array.FindLastIndex(Values[0], double.IsFinite));

    /// <summary>The values that one variable has. A mean over time is stamped with its start.</summary>
    public IEnumerable<(long Time, double Value)> Known(int slot) =>
        Times
            .Zip(Values[slot], (time, value) => (Time: time - Variables[slot].SecondsBefore, Value: value))
            .Where(sample => double.IsFinite(sample.Value));

    /// <summary>
    /// Null if it is not hourly weather. Without <paramref name="fetched"/>, it is from the cache and says so itself.
    /// </summary>
    public static HourlyWeather? Parse(byte[] json, IReadOnlyList<WeatherVariable> variables, Instant? fetched)
    {
        const long LatestTime = 10_000_000_000;
        try
        {
            using var document = JsonDocument.Parse(json);
            JsonElement hourly = document.RootElement.GetProperty("hourly");
            long[] times = [.. hourly.GetProperty("time").EnumerateArray().Select(time => time.GetInt64())];
            // A server of one's own may lack some of the variables.
            double[][] values =
            [
                .. variables.Select(variable =>
                    hourly.TryGetProperty(variable.Name, out JsonElement column)
                        ? [.. column.EnumerateArray().Select(Number)]
                        : Array.ConvertAll(times, _ => double.NaN)
                ),
            ];
            return
                hourly.TryGetProperty(variables[0].Name, out _)
                && values.All(column => column.Length == times.Length)
                && times.All(time => time is > -LatestTime and < LatestTime)
                ? new(
                    fetched ?? Instant.FromUnixTimeSeconds(document.RootElement.GetProperty("fetched").GetInt64()),
                    variables,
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
    public static HourlyWeather? Load(string path, IReadOnlyList<WeatherVariable> variables)
    {
        try
        {
            return Parse(File.ReadAllBytes(path), variables, null);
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
            hourly[variable.Name] = Array.ConvertAll(Values[slot], value =>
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

    private static double Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();

    private Instant TimeAt(int index) => index < 0 ? Instant.MinValue : Instant.FromUnixTimeSeconds(Times[index]);
}
