using System.Runtime.CompilerServices;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// Writes a sample's features one after another. Each is held within a limit, and a missing one is zero.
/// </summary>
internal ref struct FeatureWriter(Span<float> features)
{
    /// <summary>In scales. A weekend at a very regular site lies about this far from a working day.</summary>
    public const float Limit = 40;

    private readonly Span<float> features = features;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float value) =>
        features[Count++] = float.IsNaN(value) ? 0 : float.ClampNative(value, -Limit, Limit);

    public void Add(bool flag) => features[Count++] = flag ? 1 : 0;

    public void Add(ReadOnlySpan<float> values)
    {
        values.CopyTo(features[Count..]);
        Count += values.Length;
    }

    public void AddZeros(int count)
    {
        features.Slice(Count, count).Clear();
        Count += count;
    }

    public void AddAngle(double radians)
    {
        (double sine, double cosine) = Math.SinCos(radians);
        Add((float)sine);
        Add((float)cosine);
    }
}
