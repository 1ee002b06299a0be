using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Models.Pretrained;
using Wattcast.Series;

namespace Wattcast.Catalogue;

/// <summary>
/// A fitted model as data. It names its pretrained weights by their hash, so many models can share a copy.
/// </summary>
internal sealed class EncodedModel(State state)
{
    /// <summary>The hashes of the weights that it needs.</summary>
    public IEnumerable<string> WeightHashes => state.TextsWithin(BaseWeights.Key).Distinct();

    /// <summary>Those that must be opened, with <see cref="BaseWeights.Open"/>, before <see cref="ToModel"/>.</summary>
    public IEnumerable<string> UnopenedHashes => WeightHashes.Where(hash => BaseWeights.Find(hash) is null);

    /// <summary>What must be kept beside it.</summary>
    public IEnumerable<BaseWeights> Weights => WeightHashes.Select(hash => BaseWeights.Find(hash)!);

    public static EncodedModel Of(FittedModel model) => new(model.Save());

    /// <exception cref="InvalidDataException">The bytes are no model.</exception>
    public static EncodedModel Read(ReadOnlySpan<byte> bytes) => new(StateCodec.Decode(bytes));

    public byte[] ToBytes() => StateCodec.Encode(state);

    /// <exception cref="InvalidDataException">It is no model.</exception>
    public FittedModel ToModel()
    {
        try
        {
            return FittedModel.Load(state, PredictorKinds.Load);
        }
        catch (Exception error)
            when (error
                    is ArgumentException
                        or InvalidOperationException
                        or OverflowException
                        or IndexOutOfRangeException
                        or System.Text.Json.JsonException
                        or NotSupportedException
                        or OptionException
            )
        {
            throw new InvalidDataException("its parts do not fit together", error);
        }
    }
}
