using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Service.Api;

/// <summary>
/// What a client sent, as a file for the reader. JSON rows become CSV, so that both are read by the same rules.
/// </summary>
internal sealed partial class UploadBody
{
    public const string Name = "The upload";

    private const int MostFields = 100;

    private readonly ArraySegment<byte> bytes;
    private readonly bool wasJson;

    private UploadBody(ArraySegment<byte> sent) =>
        (bytes, wasJson) = JsonAsCsv(sent) is { } csv ? (new ArraySegment<byte>(csv), true) : (sent, false);

    public static async Task<UploadBody> ReadAsync(Stream body, CancellationToken cancellation)
    {
        using var whole = new MemoryStream();
        await body.CopyToAsync(whole, cancellation);
        return new(new(whole.GetBuffer(), 0, (int)whole.Length));
    }

    /// <summary>The cells at the top of the first table, and so its header.</summary>
    public HashSet<string> FirstCells() =>
        CellSource
            .Open(Name, Reading(new()))
            .Select(cells => cells.Sample.SelectMany(row => row).ToHashSet(StringComparer.OrdinalIgnoreCase))
            .First();

    public T Read<T>(ReadOptions options, Func<LoadTable, T> use, CancellationToken cancellation) =>
        NamingItems(() =>
        {
            using LoadTable table = LoadFile.Open([Name], Reading(options), cancellation);
            return use(table);
        });

    public WeatherTable ReadWeather(ReadOptions options, CancellationToken cancellation) =>
        NamingItems(() =>
            WeatherFile.Read(Name, options.Clock ?? options.Zone!, options.DayFirst, Reading(options), cancellation)
        );

    /// <summary>An error in JSON names its item, and not the line that was made of it.</summary>
    private T NamingItems<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (WattcastException failure) when (wasJson)
        {
            throw new WattcastException(
                Line()
                    .Replace(failure.Message, line =>
                        $"item {Math.Max(1, int.Parse(line.Groups[1].ValueSpan, CultureInfo.InvariantCulture) - 1)}"
                    ),
                failure
            );
        }
    }

    private ReadOptions Reading(ReadOptions options) =>
        options with
        {
            Content = () => new MemoryStream(bytes.Array!, 0, bytes.Count, writable: false),
            DecimalMark = wasJson ? DecimalMark.Point : options.DecimalMark,
            Encoding = wasJson ? null : options.Encoding,
        };

    /// <summary>
    /// Null unless it is an object, or an array of them, with a time. Other JSON is left to the reader.
    /// </summary>
    private static byte[]? JsonAsCsv(ReadOnlyMemory<byte> sent)
    {
        if (sent.Span.StartsWith(Encoding.UTF8.Preamble))
            sent = sent[Encoding.UTF8.Preamble.Length..];
        ReadOnlySpan<byte> start = sent.Span.TrimStart(" \t\r\n"u8);
        if (
            start is not [(byte)'{', ..]
            && !(start is [(byte)'[', .. var rest] && rest.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)']', ..])
        )
            return null;
        try
        {
            using var document = JsonDocument.Parse(sent);
            JsonElement[] rows =
                document.RootElement.ValueKind == JsonValueKind.Array
                    ? [.. document.RootElement.EnumerateArray()]
                    : [document.RootElement];
            return rows is []
                    ? throw new WattcastException(
                        $"{Name} is an empty array. "
                            + $"Send rows such as {{\"time\": \"2025-06-04T14:00Z\", \"load\": 41.5}}."
                    )
                : rows[0].TryGetProperty("time", out JsonElement time) && time.ValueKind != JsonValueKind.Array
                    ? Csv(rows)
                : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw new WattcastException($"{Name} is not valid JSON: {failure.Message}", failure);
        }
    }

    private static byte[] Csv(JsonElement[] rows)
    {
        if (Array.FindIndex(rows, row => row.ValueKind != JsonValueKind.Object) is >= 0 and int stray)
            throw new WattcastException($"{Name}, item {stray + 1}: it is not an object. Give each a time and a load.");
        string[] names =
        [
            .. rows.SelectMany(row => row.EnumerateObject())
                .Select(field => field.Name)
                .Distinct()
                .Take(MostFields + 1),
        ];
        if (names.Length > MostFields)
            throw new WattcastException(
                $"{Name} is over the limit of {MostFields} different fields. "
                    + "Leave out those that are not load or inputs."
            );
        static string Quoted(string text) =>
            $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        StringBuilder csv = new StringBuilder().AppendJoin(',', names.Select(Quoted)).Append('\n');
        foreach (JsonElement row in rows)
        {
            csv.AppendJoin(
                    ',',
                    names.Select(name =>
                        !row.TryGetProperty(name, out JsonElement cell) ? ""
                        : cell.ValueKind == JsonValueKind.Number ? cell.GetRawText()
                        : name == KnownInput.Holiday && cell.ValueKind is JsonValueKind.True or JsonValueKind.False
                            ? cell.GetBoolean() ? "1"
                                : "0"
                        : Quoted(cell.ToString())
                    )
                )
                .Append('\n');
        }
        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    [GeneratedRegex(@"(?<=upload, )line ([0-9]{1,9})")]
    private static partial Regex Line();
}
