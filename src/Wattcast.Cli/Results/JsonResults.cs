using System.Text.Json;
using System.Text.Json.Nodes;
using Wattcast.Cli.Batches;

namespace Wattcast.Cli.Results;

/// <summary>Streams <c>{"results": [...], "failures": [...]}</c>. Nothing is written before the first result.</summary>
internal sealed class JsonResults(Stream output) : IDisposable
{
    private readonly Utf8JsonWriter writer = Json.Writer(output);

    public void Add(JsonObject result)
    {
        Begin();
        result.WriteTo(writer);
        writer.Flush();
    }

    public void Complete(IEnumerable<SeriesFailure> failures)
    {
        Begin();
        writer.WriteEndArray();
        writer.WritePropertyName("failures");
        Json.Array(failures, failure => new JsonObject { ["series"] = failure.Series, ["message"] = failure.Message })
            .WriteTo(writer);
        writer.WriteEndObject();
        Json.Finish(writer, output);
    }

    public void Dispose() => writer.Dispose();

    private void Begin()
    {
        if (writer.CurrentDepth > 0)
            return;
        writer.WriteStartObject();
        writer.WriteStartArray("results");
    }
}
