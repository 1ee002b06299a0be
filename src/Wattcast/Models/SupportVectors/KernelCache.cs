using Wattcast.Numerics;

namespace Wattcast.Models.SupportVectors;

/// <summary>
/// Rows of the kernel among its own points, worked out when first asked for. The oldest go when it is full. Threads may
/// share it.
/// </summary>
internal sealed class KernelCache(RbfKernel kernel, long mostBytes = 128 << 20)
{
    private readonly float[]?[] rows = new float[kernel.Points.Rows][];
    private readonly Queue<int> held = new();
    private readonly long mostRows = mostBytes / (sizeof(float) * Vectors.Pad(kernel.Points.Rows));

    public RbfKernel Kernel => kernel;

    /// <summary>A padded row, which stays valid after the cache has dropped it.</summary>
    public float[] this[int point] => Volatile.Read(ref rows[point]) ?? Add(point);

    private float[] Add(int point)
    {
        float[] row = kernel.Apply(Matrix.Of(1, kernel.Points.Columns, kernel.Points[point])).Padded;
        row[point] = 1;
        lock (held)
        {
            if (rows[point] is null)
                held.Enqueue(point);
            Volatile.Write(ref rows[point], row);
            if (held.Count > mostRows)
                rows[held.Dequeue()] = null;
        }
        return row;
    }
}
