using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Reports.Results;

/// <summary>How values are written in every command's JSON.</summary>
internal static class Json
{
    public static Utf8JsonWriter Writer(Stream output) =>
        new(
            output,
            new JsonWriterOptions
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );

    /// <summary>Ends the document with a new line.</summary>
    public static void Finish(Utf8JsonWriter writer, Stream output)
    {
        writer.Flush();
        output.Write("\n"u8);
        output.Flush();
    }

    /// <summary>Null where it is missing.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    public static string Date(LocalDate date) => date.ToString("R", CultureInfo.InvariantCulture);

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode> describe) => [.. items.Select(describe)];

    public static JsonObject With(this JsonObject target, IEnumerable<(string Name, double Value)> numbers)
    {
        foreach ((string name, double value) in numbers)
            target[name] = Number(value);
        return target;
    }

    public static JsonArray Notices(IEnumerable<Notice> notices) => Array(notices, notice => new JsonObject
        {
            ["kind"] = JsonNamingPolicy.SnakeCaseLower.ConvertName(notice.Kind.ToString()),
            ["level"] = notice.IsWarning ? "warning" : "note",
            ["message"] = Cures.Text(notice),
        });
}
