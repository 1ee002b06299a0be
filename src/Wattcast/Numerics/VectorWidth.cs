using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wattcast.Numerics;

internal enum VectorWidth
{
    Bits128,
    Bits256,
    Bits512,
}

internal static class Vectors
{
    /// <summary>
    /// Floats in the widest vector. Padding to this at every width keeps layouts, and so results, the same.
    /// </summary>
    public const int Padding = 16;

    public static VectorWidth Widest { get; } =
        Avx512F.IsSupported ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    public static int Pad(int count) => (count + Padding - 1) / Padding * Padding;
}
