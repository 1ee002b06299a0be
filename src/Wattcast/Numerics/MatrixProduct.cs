using System.Runtime.CompilerServices;

namespace Wattcast.Numerics;

/// <summary>
/// C[rows, columns] = A[rows, depth] x B[depth, columns], or += with <see cref="Accumulate"/>. A is read a number at a
/// time, so it may have any strides. Columns are a multiple of 16. Each sum runs in order of depth, so every width
/// gives the same bits.
/// </summary>
internal readonly unsafe struct MatrixProduct
{
    public required int Rows { get; init; }
    public required int Depth { get; init; }
    public required int Columns { get; init; }
    public required int ARowStride { get; init; }
    public required int ADepthStride { get; init; }

    /// <summary>Floats from one row of B, or of C, to the next.</summary>
    public required int Stride { get; init; }

    public bool Accumulate { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(float* a, float* b, float* c)
        where T : struct, IFloats<T>
    {
        int column = 0;
        // 6 x 4 sums need the 32 registers of AVX-512; 6 x 2 fit in 16.
        for (; T.Count == 16 && column + 4 * T.Count <= Columns; column += 4 * T.Count)
            Panel<T, Four>(a, b + column, c + column);
        for (; column + 2 * T.Count <= Columns; column += 2 * T.Count)
            Panel<T, Two>(a, b + column, c + column);
        if (column < Columns)
            Panel<T, One>(a, b + column, c + column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Panel<T, TVectors>(float* a, float* b, float* c)
        where T : struct, IFloats<T>
        where TVectors : struct, ICount
    {
        for (int left = Rows; left > 0; left -= 6, a += 6 * ARowStride, c += 6 * Stride)
        {
            switch (left)
            {
                case >= 6:
                    Tile<T, Six, TVectors>(a, b, c);
                    break;
                case 5:
                    Tile<T, Five, TVectors>(a, b, c);
                    break;
                case 4:
                    Tile<T, Four, TVectors>(a, b, c);
                    break;
                case 3:
                    Tile<T, Three, TVectors>(a, b, c);
                    break;
                case 2:
                    Tile<T, Two, TVectors>(a, b, c);
                    break;
                default:
                    Tile<T, One, TVectors>(a, b, c);
                    break;
            }
        }
    }

    // The counts are constants to the compiler: it drops the tests on them, and keeps every sum in a register.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Tile<T, TRows, TVectors>(float* a, float* b, float* c)
        where T : struct, IFloats<T>
        where TRows : struct, ICount
        where TVectors : struct, ICount
    {
        nint stride = Stride,
            step = ADepthStride,
            a1 = ARowStride,
            a2 = 2 * a1,
            a3 = 3 * a1,
            a4 = 4 * a1,
            a5 = 5 * a1;
        Row<T, TVectors> c0 = default,
            c1 = default,
            c2 = default,
            c3 = default,
            c4 = default,
            c5 = default,
            factors = default;
        for (int left = Depth; left > 0; left--, a += step, b += stride)
        {
            factors.Load(b);
            c0.Add(a[0], factors);
            if (TRows.Value > 1)
                c1.Add(a[a1], factors);
            if (TRows.Value > 2)
                c2.Add(a[a2], factors);
            if (TRows.Value > 3)
                c3.Add(a[a3], factors);
            if (TRows.Value > 4)
                c4.Add(a[a4], factors);
            if (TRows.Value > 5)
                c5.Add(a[a5], factors);
        }
        bool accumulate = Accumulate;
        c0.Store(c, accumulate);
        if (TRows.Value > 1)
            c1.Store(c + stride, accumulate);
        if (TRows.Value > 2)
            c2.Store(c + 2 * stride, accumulate);
        if (TRows.Value > 3)
            c3.Store(c + 3 * stride, accumulate);
        if (TRows.Value > 4)
            c4.Store(c + 4 * stride, accumulate);
        if (TRows.Value > 5)
            c5.Store(c + 5 * stride, accumulate);
    }

    /// <summary>One, two or four vectors side by side.</summary>
    private struct Row<T, TVectors>
        where T : struct, IFloats<T>
        where TVectors : struct, ICount
    {
        private T v0,
            v1,
            v2,
            v3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(float* source)
        {
            v0 = T.Load(source);
            if (TVectors.Value > 1)
                v1 = T.Load(source + T.Count);
            if (TVectors.Value > 2)
                v2 = T.Load(source + 2 * T.Count);
            if (TVectors.Value > 2)
                v3 = T.Load(source + 3 * T.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T scale, in Row<T, TVectors> other)
        {
            v0.AddProduct(scale, other.v0);
            if (TVectors.Value > 1)
                v1.AddProduct(scale, other.v1);
            if (TVectors.Value > 2)
                v2.AddProduct(scale, other.v2);
            if (TVectors.Value > 2)
                v3.AddProduct(scale, other.v3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* destination, bool accumulate)
        {
            Store(v0, destination, accumulate);
            if (TVectors.Value > 1)
                Store(v1, destination + T.Count, accumulate);
            if (TVectors.Value > 2)
                Store(v2, destination + 2 * T.Count, accumulate);
            if (TVectors.Value > 2)
                Store(v3, destination + 3 * T.Count, accumulate);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store(T sum, float* destination, bool accumulate)
        {
            if (accumulate)
                sum += T.Load(destination);
            sum.Store(destination);
        }
    }

    private interface ICount
    {
        static abstract int Value { get; }
    }

    private struct One : ICount
    {
        public static int Value => 1;
    }

    private struct Two : ICount
    {
        public static int Value => 2;
    }

    private struct Three : ICount
    {
        public static int Value => 3;
    }

    private struct Four : ICount
    {
        public static int Value => 4;
    }

    private struct Five : ICount
    {
        public static int Value => 5;
    }

    private struct Six : ICount
    {
        public static int Value => 6;
    }
}
