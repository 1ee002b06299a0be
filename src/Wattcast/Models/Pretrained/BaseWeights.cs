using System.Collections.Concurrent;
using System.Security.Cryptography;
using Wattcast.Archives;

namespace Wattcast.Models.Pretrained;

/// <summary>
/// Pretrained weights, known by the SHA-256 of their bytes. A saved model names its own by that hash, and its file or
/// store keeps them once, so it forecasts the same after a release ships others.
/// </summary>
internal sealed class BaseWeights
{
    /// <summary>The name under which a saved predictor holds the hash.</summary>
    public const string Key = "base_weights";

    private const string Resource = "shipped.weights";

    // One for each release whose models this process has opened.
    private static readonly ConcurrentDictionary<string, BaseWeights> Opened = new();
    private static readonly Lazy<BaseWeights> InPackage = new(ReadShipped);

    private BaseWeights(byte[] bytes)
    {
        Bytes = bytes;
        Network = PretrainedNetwork.Load(StateCodec.Decode(bytes));
    }

    public static BaseWeights Shipped => InPackage.Value;

    public byte[] Bytes { get; }

    public string Hash => field ??= Convert.ToHexStringLower(SHA256.HashData(Bytes));

    public PretrainedNetwork Network { get; }

    /// <summary>The shipped ones, or ones that have been opened; null if neither has this hash.</summary>
    public static BaseWeights? Find(string hash) => hash == Shipped.Hash ? Shipped : Opened.GetValueOrDefault(hash);

    /// <summary>Reads weights, after which <see cref="Find"/> knows them.</summary>
    /// <exception cref="InvalidDataException">The bytes are no weights.</exception>
    public static BaseWeights Open(byte[] bytes)
    {
        var weights = new BaseWeights(bytes);
        return Opened.GetOrAdd(weights.Hash, weights);
    }

    private static BaseWeights ReadShipped()
    {
        using Stream stream = typeof(BaseWeights).Assembly.GetManifestResourceStream(Resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new BaseWeights(bytes);
    }
}
