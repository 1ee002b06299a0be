using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// One aligned buffer with a number for each weight: the weights themselves, their gradients or an optimiser's moments.
/// </summary>
internal sealed unsafe class Parameters
{
    private readonly Arena arena = new();

    public Parameters(MatrixLayout layout)
    {
        Layout = layout;
        Values = arena.Allocate(layout.Size);
    }

    public Parameters(MatrixLayout layout, float[] stored)
        : this(layout)
    {
        if (stored.Length != layout.StoredSize)
            throw new ArgumentException(
                $"The network has {layout.StoredSize} weights, not {stored.Length}.",
                nameof(stored)
            );
        foreach ((int from, int to, int length) in layout.Rows())
            stored.AsSpan(from, length).CopyTo(Span[to..]);
    }

    public MatrixLayout Layout { get; }

    public float* Values { get; }

    public Span<float> Span => new(Values, Layout.Size);

    public float[] ToStored()
    {
        float[] stored = new float[Layout.StoredSize];
        foreach ((int to, int from, int length) in Layout.Rows())
            Span.Slice(from, length).CopyTo(stored.AsSpan(to));
        return stored;
    }
}
