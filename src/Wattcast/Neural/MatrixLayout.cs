using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>Weight matrices, one after another in a buffer. The stored form is the same without the padding.</summary>
internal abstract class MatrixLayout
{
    private readonly List<WeightMatrix> matrices = [];
    private readonly List<WeightStart> starts = [];

    public IReadOnlyList<WeightMatrix> Matrices => matrices;

    /// <summary>Floats in the parameter buffer, with padding.</summary>
    public int Size { get; private set; }

    public int StoredSize { get; private set; }

    /// <summary>The work of one sample's forward pass through the matrices.</summary>
    public long MultiplyAdds { get; private set; }

    /// <summary>Starting weights, in the stored form.</summary>
    public float[] Draw(SeededRandom random)
    {
        float[] stored = new float[StoredSize];
        int at = 0;
        foreach ((WeightMatrix matrix, WeightStart start) in matrices.Zip(starts))
        {
            Span<float> own = stored.AsSpan(at, matrix.Rows * matrix.Outputs);
            start.Draw(own[..(matrix.Inputs * matrix.Outputs)], own[(matrix.Inputs * matrix.Outputs)..], random);
            at += own.Length;
        }
        return stored;
    }

    /// <summary>Where each row of the stored form lies in the parameter buffer.</summary>
    public IEnumerable<(int Stored, int Padded, int Length)> Rows()
    {
        int stored = 0;
        foreach (WeightMatrix matrix in matrices)
        {
            for (int row = 0; row < matrix.Rows; row++, stored += matrix.Outputs)
                yield return (stored, matrix.Offset + row * matrix.Stride, matrix.Outputs);
        }
    }

    /// <summary>Adds a matrix that starts at <see cref="Size"/>, and that a sample passes so many times.</summary>
    protected void Append(WeightMatrix matrix, WeightStart start, int uses)
    {
        matrices.Add(matrix);
        starts.Add(start);
        Size = matrix.End;
        StoredSize += matrix.Rows * matrix.Outputs;
        MultiplyAdds += (long)uses * matrix.Rows * matrix.Outputs;
    }

    protected void RestartLast(WeightStart start) => starts[^1] = start;
}
