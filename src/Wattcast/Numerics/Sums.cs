using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wattcast.Numerics;

/// <summary>Sums in an order that is the same on every machine. Counts are multiples of 16.</summary>
internal static unsafe class Sums
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(float* values, int count)
    {
        Vector128<float> sum = default;
        for (int at = 0; at < count; at += Vector128<float>.Count)
            sum += Vector128.Load(values + at);
        return sum[0] + sum[1] + (sum[2] + sum[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double OfSquares<T>(float* values, int count)
        where T : struct, IFloats<T>
    {
        float* partial = stackalloc float[Vectors.Padding];
        for (int lane = 0; lane < Vectors.Padding; lane += T.Count)
        {
            T sum = default;
            for (int at = lane; at < count; at += Vectors.Padding)
            {
                T value = FloatMath.Flush(T.Load(values + at));
                sum = T.MultiplyAdd(value, value, sum);
            }
            sum.Store(partial + lane);
        }
        double total = 0;
        for (int lane = 0; lane < Vectors.Padding; lane++)
            total += partial[lane];
        return total;
    }
}
