using System.Text.Json;
using System.Text.Json.Serialization;
using Wattcast.Archives;
using Wattcast.Neural;

namespace Wattcast.Models.Networks;

/// <summary>A trained network in a model file.</summary>
internal static class StoredNetwork
{
    // One pass keeps every step's activations, so this bounds the memory that a file can ask for.
    private const long MostMultiplyAdds = 2_000_000_000;

    public static State Save(this TrainedNetwork network) =>
        new()
        {
            { "spec", JsonSerializer.Serialize(network.Spec, SpecJson.Default.NetworkSpec) },
            { "weights", network.Weights },
        };

    /// <summary>Reads a network that must take and give so many values.</summary>
    public static TrainedNetwork Load(State state, int inputs, int outputs)
    {
        NetworkSpec? spec = JsonSerializer.Deserialize(state.Text("spec"), SpecJson.Default.NetworkSpec);
        if (
            spec is null
            || spec.InputSize != inputs
            || spec.Outputs != outputs
            || new ParameterLayout(spec) is not { MultiplyAdds: <= MostMultiplyAdds } layout
        )
            throw new InvalidDataException("a network in it does not fit its model");
        return new TrainedNetwork(spec, state.Floats("weights", layout.StoredSize));
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true
)]
[JsonSerializable(typeof(NetworkSpec))]
internal sealed partial class SpecJson : JsonSerializerContext;
