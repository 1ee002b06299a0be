using System.Runtime.CompilerServices;

namespace Wattcast.Numerics;

/// <summary>Softmax along a row, in place. Counts are multiples of 16, and every width gives the same bits.</summary>
internal static unsafe class Softmax
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply<T>(float* values, int count)
        where T : struct, IFloats<T>
    {
        float* lanes = stackalloc float[Vectors.Padding];
        T highest = T.Load(values);
        for (int at = T.Count; at < count; at += T.Count)
            highest = FloatMath.Max(highest, T.Load(values + at));
        highest.Store(lanes);
        float top = lanes[0];
        for (int lane = 1; lane < T.Count; lane++)
            top = float.MaxNative(top, lanes[lane]);
        for (int at = 0; at < count; at += T.Count)
            FloatMath.Exp(T.Load(values + at) - top).Store(values + at);
        T share = 1 / Sums.Of(values, count);
        for (int at = 0; at < count; at += T.Count)
            (T.Load(values + at) * share).Store(values + at);
    }

    /// <summary>Turns the gradients of the shares into those of their scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward<T>(float* shares, float* gradients, int count)
        where T : struct, IFloats<T>
    {
        for (int at = 0; at < count; at += T.Count)
            (T.Load(gradients + at) * T.Load(shares + at)).Store(gradients + at);
        T mean = Sums.Of(gradients, count);
        for (int at = 0; at < count; at += T.Count)
            FloatMath.Flush(T.Load(gradients + at) - mean * T.Load(shares + at)).Store(gradients + at);
    }
}
