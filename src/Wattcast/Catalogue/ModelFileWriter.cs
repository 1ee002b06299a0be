using Wattcast.Archives;
using Wattcast.Models.Pretrained;

namespace Wattcast.Catalogue;

/// <summary>Writes a record for each series' model, and one for each set of pretrained weights that they use.</summary>
internal sealed class ModelFileWriter(Stream stream)
{
    /// <summary>
    /// Starts the name of a record of weights, before their hash. No file can give a series such a name.
    /// </summary>
    public const string WeightsPrefix = "\0weights ";

    private readonly ArchiveWriter archive = new(stream);
    private readonly HashSet<string> written = [];

    public void Add(string series, EncodedModel model)
    {
        archive.Add(series, model.ToBytes());
        foreach (BaseWeights weights in model.Weights)
        {
            if (written.Add(weights.Hash))
                archive.Add(WeightsPrefix + weights.Hash, weights.Bytes);
        }
    }

    public void Complete() => archive.Complete();
}
