using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wattcast.Numerics;

/// <summary>
/// Solves symmetric positive definite systems that are held as a lower triangle, packed row after row.
/// </summary>
internal static unsafe class Cholesky
{
    // A pivot this small a part of its diagonal entry is rounding noise.
    private const double SmallestPivot = 1e-12;

    public static int RowStart(int row) => row * (row + 1) / 2;

    /// <summary>Replaces the triangle with its factor. False if the matrix is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Span<double> triangle, int size)
    {
        fixed (double* start = triangle[..RowStart(size)])
        {
            // Column by column, so that no entry waits for the one before it.
            for (int j = 0; j < size; j++)
            {
                double* pivotRow = start + RowStart(j);
                double pivot = pivotRow[j] - Dot(pivotRow, pivotRow, j);
                if (!(pivot > SmallestPivot * pivotRow[j]))
                    return false;
                pivotRow[j] = Math.Sqrt(pivot);
                double inverse = 1 / pivotRow[j];
                double* row = pivotRow;
                for (int i = j + 1; i < size; i++)
                {
                    row += i;
                    row[j] = (row[j] - Dot(row, pivotRow, j)) * inverse;
                }
            }
        }
        return true;
    }

    /// <summary>Replaces the right-hand side with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> values)
    {
        fixed (
            double* start = factor[..RowStart(values.Length)],
                x = values
        )
        {
            for (int i = 0; i < values.Length; i++)
                x[i] = (x[i] - Dot(start + RowStart(i), x, i)) / start[RowStart(i) + i];
            for (int i = values.Length - 1; i >= 0; i--)
            {
                x[i] /= start[RowStart(i) + i];
                AddScaled(x, start + RowStart(i), -x[i], i);
            }
        }
    }

    /// <summary>The width is fixed, so the order of the sum is the same on every machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* a, double* b, nint count)
    {
        Vector256<double> sums = default;
        nint i = 0;
        for (; i + 4 <= count; i += 4)
            sums = Vector256.MultiplyAddEstimate(Vector256.Load(a + i), Vector256.Load(b + i), sums);
        double sum = Vector128.Sum(sums.GetLower() + sums.GetUpper());
        for (; i < count; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double* sums, double* values, double scale, nint count)
    {
        Vector256<double> scales = Vector256.Create(scale);
        nint i = 0;
        for (; i + 4 <= count; i += 4)
            Vector256.MultiplyAddEstimate(Vector256.Load(values + i), scales, Vector256.Load(sums + i)).Store(sums + i);
        for (; i < count; i++)
            sums[i] += values[i] * scale;
    }
}
