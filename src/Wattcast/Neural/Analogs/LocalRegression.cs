using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// Weighted ridge regression on one sample's analogs. The normal equations are [column, 16], with the right-hand side
/// in place 0, where the outcome stands; their row 0 is not used.
/// </summary>
internal static unsafe class LocalRegression<T>
    where T : struct, IFloats<T>
{
    /// <summary>Keeps the equations solvable in floats, however few the analogs.</summary>
    public const float LeastPenalty = 0.005f;

    private const int Width = AnalogSet.Width;

    /// <summary>The equations with no penalty. The scratch holds [column, analog].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(AnalogSet analogs, float* weights, float* scratch, float* equations)
    {
        int count = analogs.Count;
        int columns = analogs.Columns;
        float* values = analogs.ByColumn;
        for (nint at = 0; at < count; at += T.Count)
        {
            T weight = T.Load(weights + at);
            for (nint cell = count + at; cell < columns * count; cell += count)
                (weight * T.Load(values + cell)).Store(scratch + cell);
        }
        var product = new MatrixProduct
        {
            Rows = columns - 1,
            Depth = count,
            Columns = Width,
            ARowStride = count,
            ADepthStride = 1,
            Stride = Width,
        };
        product.Run<T>(scratch + count, analogs.ByAnalog, equations + Width);
    }

    /// <summary>By Gauss-Jordan elimination, on a copy. Place 0 of the solution is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Solve(float* equations, int columns, float* solution)
    {
        float* rows = stackalloc float[Width * Width];
        float* end = rows + columns * Width;
        Workspace.Copy(equations, rows, columns * Width);
        for (int pivot = 1; pivot < columns; pivot++)
        {
            float* own = rows + pivot * Width;
            // Rounding may eat the penalty, which the exact pivot never falls below.
            T inverse = 1 / float.MaxNative(own[pivot], LeastPenalty);
            for (int at = 0; at < Width; at += T.Count)
                (T.Load(own + at) * inverse).Store(own + at);
            for (float* row = rows + Width; row < end; row += Width)
            {
                if (row == own)
                    continue;
                T factor = -row[pivot];
                for (int at = 0; at < Width; at += T.Count)
                    FloatMath.Flush(T.MultiplyAdd(T.Load(own + at), factor, T.Load(row + at))).Store(row + at);
            }
        }
        solution[0] = 0;
        for (int column = 1; column < columns; column++)
            solution[column] = rows[column * Width];
    }
}
