using System.Runtime.CompilerServices;

namespace Wattcast.Numerics;

/// <summary>
/// Hands out zeroed memory that starts on a cache line and never moves. It is valid while the arena is reachable.
/// </summary>
internal sealed unsafe class Arena
{
    private const int LineBytes = 64;
    private readonly List<float[]> blocks = [];

    public float* Allocate(long count)
    {
        float[] block = GC.AllocateArray<float>(checked((int)(count + LineBytes / sizeof(float))), pinned: true);
        blocks.Add(block);
        return (float*)(((nint)Unsafe.AsPointer(ref block[0]) + LineBytes - 1) & -LineBytes);
    }
}
