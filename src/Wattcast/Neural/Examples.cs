namespace Wattcast.Neural;

/// <summary>Samples to learn from, made on demand so that overlapping windows need not be stored.</summary>
internal abstract class Examples
{
    public abstract int Count { get; }

    /// <summary>
    /// Fills both spans in full. A NaN target is left out of the loss. Several threads may call this at once.
    /// </summary>
    public abstract void Read(int index, Span<float> input, Span<float> target);
}
