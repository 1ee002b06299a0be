using System.Runtime.CompilerServices;

namespace Wattcast.Numerics;

/// <summary>
/// C[row, column] += the sum over steps and lanes of A[step, row, lane] x B[step, column, lane]. Vectors run along the
/// lanes, so it suits a small C and many steps. There are 16 partial sums at every width, so every width gives the same
/// bits.
/// </summary>
internal readonly unsafe struct LaneProduct
{
    private const int TileRows = 2,
        TileColumns = 4;

    public required int Rows { get; init; }
    public required int Columns { get; init; }
    public required int Steps { get; init; }

    /// <summary>A multiple of 16.</summary>
    public required int Lanes { get; init; }

    /// <summary>Floats from one step of A to the next. Its steps may overlap.</summary>
    public required int AStepStride { get; init; }

    /// <summary>Floats from one row of C to the next.</summary>
    public required int Stride { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo<T>(float* c, float* a, float* b)
        where T : struct, IFloats<T>
    {
        float* partial = stackalloc float[TileRows * TileColumns * Vectors.Padding];
        for (int column = 0; column < Columns; column += TileColumns)
        {
            for (int row = 0; row < Rows; row += TileRows)
            {
                (int rows, int columns) = (Math.Min(TileRows, Rows - row), Math.Min(TileColumns, Columns - column));
                for (int lane = 0; lane < Vectors.Padding; lane += T.Count)
                    Tile<T>(a + row * Lanes + lane, b + column * Lanes + lane, rows, columns, partial + lane);
                for (int i = 0; i < rows; i++)
                {
                    for (int j = 0; j < columns; j++)
                        c[(row + i) * Stride + column + j] += Sums.Of(
                            partial + (i * TileColumns + j) * Vectors.Padding,
                            Vectors.Padding
                        );
                }
            }
        }
    }

    // At an edge the last row or column is read again, and those sums go unused.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Tile<T>(float* a, float* b, int rows, int columns, float* partial)
        where T : struct, IFloats<T>
    {
        nint lanes = Lanes,
            a1 = (rows - 1) * lanes,
            aStep = AStepStride - lanes,
            bStep = (Columns - 1) * lanes;
        nint b1 = Math.Min(1, columns - 1) * lanes,
            b2 = Math.Min(2, columns - 1) * lanes,
            b3 = (columns - 1) * lanes;
        Four<T> first = default,
            second = default,
            factors = default;
        for (int left = Steps; left > 0; left--, a += aStep, b += bStep)
        {
            for (float* end = a + lanes; a < end; a += Vectors.Padding, b += Vectors.Padding)
            {
                factors.Load(b, b + b1, b + b2, b + b3);
                first.Add(T.Load(a), factors);
                second.Add(T.Load(a + a1), factors);
            }
        }
        first.Store(partial);
        second.Store(partial + TileColumns * Vectors.Padding);
    }

    private struct Four<T>
        where T : struct, IFloats<T>
    {
        private T v0,
            v1,
            v2,
            v3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(float* p0, float* p1, float* p2, float* p3) =>
            (v0, v1, v2, v3) = (T.Load(p0), T.Load(p1), T.Load(p2), T.Load(p3));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T scale, in Four<T> other)
        {
            v0.AddProduct(scale, other.v0);
            v1.AddProduct(scale, other.v1);
            v2.AddProduct(scale, other.v2);
            v3.AddProduct(scale, other.v3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(float* destination)
        {
            v0.Store(destination);
            v1.Store(destination + Vectors.Padding);
            v2.Store(destination + 2 * Vectors.Padding);
            v3.Store(destination + 3 * Vectors.Padding);
        }
    }
}
