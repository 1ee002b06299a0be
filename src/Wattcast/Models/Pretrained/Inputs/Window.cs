using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>The positions from <paramref name="Start"/> up to <paramref name="End"/>, and sums over them.</summary>
internal readonly record struct Window(int Start, int End)
{
    private interface ITerm
    {
        static abstract Vector128<float> Of(Vector128<float> a, Vector128<float> b);
    }

    public int Length => End - Start;

    /// <summary>So many positions before an end, or as many as there are.</summary>
    public static Window Before(int end, int length) => new(Math.Max(0, end - length), end);

    public float Mean(float[] values) => Sum(values) / Length;

    public float Sum(float[] values) => Total<Plain>(values, values, lag: 0, factor: 1);

    /// <summary>Of the sizes of a, with each multiplied by the weight beside it.</summary>
    public float SumOfSizes(float[] a, float[] weights) => Total<WeightedSize>(a, weights, lag: 0, factor: 1);

    /// <summary>The mean distance from a to b so many positions earlier; zero if b starts too late.</summary>
    public float MeanDistance(float[] a, float[] b, int lag) =>
        Total<Distance>(a, b, lag, factor: 1) / Math.Max(1, End - Math.Max(Start, lag));

    /// <summary>
    /// Of a times b so many positions earlier. Each is first multiplied by the factor, so none overflows.
    /// </summary>
    public float SumOfProducts(float[] a, float[] b, int lag, float factor) => Total<Product>(a, b, lag, factor);

    // Four sums at every vector width, so that every machine gives the same bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Total<TTerm>(float[] a, float[] b, int lag, float factor)
        where TTerm : struct, ITerm
    {
        Vector128<float> sums = default;
        int at = Math.Max(Start, lag);
        for (; at + Vector128<float>.Count <= End; at += Vector128<float>.Count)
            sums += TTerm.Of(Vector128.Create(a, at) * factor, Vector128.Create(b, at - lag) * factor);
        for (; at < End; at++)
            sums += TTerm.Of(Vector128.CreateScalar(a[at] * factor), Vector128.CreateScalar(b[at - lag] * factor));
        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }

    private struct Plain : ITerm
    {
        public static Vector128<float> Of(Vector128<float> a, Vector128<float> b) => a;
    }

    private struct WeightedSize : ITerm
    {
        public static Vector128<float> Of(Vector128<float> a, Vector128<float> b) => Vector128.Abs(a) * b;
    }

    private struct Distance : ITerm
    {
        public static Vector128<float> Of(Vector128<float> a, Vector128<float> b) => Vector128.Abs(a - b);
    }

    private struct Product : ITerm
    {
        public static Vector128<float> Of(Vector128<float> a, Vector128<float> b) => a * b;
    }
}
