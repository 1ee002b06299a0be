using CsCheck;
using Wattcast.Numerics;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Numerics;

public unsafe class KernelTests
{
    [Fact]
    public void Products_match_plain_loops_at_every_width() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 40], Gen.Int[1, 7], Gen.Bool, Gen.Bool)
            .ForAll(
                (rows, depth, vectors, flipped, accumulate) =>
                {
                    var product = new MatrixProduct
                    {
                        Rows = rows,
                        Depth = depth,
                        Columns = 16 * vectors,
                        Stride = 16 * vectors + 16,
                        ARowStride = flipped ? 1 : depth,
                        ADepthStride = flipped ? rows : 1,
                        Accumulate = accumulate,
                    };
                    CheckProduct<Floats128>(product);
                    CheckProduct<Floats256>(product);
                    CheckProduct<Floats512>(product);
                }
            );

    [Fact]
    public void Transposes_match_plain_loops() =>
        Gen.Select(Gen.Int[1, 35], Gen.Int[1, 35])
            .ForAll(
                (rows, columns) =>
                {
                    float[] from = Numbers(rows * 37, 1),
                        to = Numbers(columns * 41, 2),
                        expected = [.. to];
                    for (int i = 0; i < rows * columns; i++)
                        expected[i % columns * 41 + i / columns] = from[i / columns * 37 + i % columns];
                    fixed (
                        float* source = from,
                            target = to
                    )
                        Transposer.Transpose(source, 37, target, 41, rows, columns);
                    Assert.Equal(expected, to);
                }
            );

    [Fact]
    public void Squashing_functions_are_close_bounded_and_keep_NaN()
    {
        CheckSquashing<Floats128>();
        CheckSquashing<Floats256>();
        CheckSquashing<Floats512>();
    }

    private static void CheckSquashing<T>()
        where T : struct, IFloats<T>
    {
        for (float x = -20; x < 20; x += 0.003f)
        {
            Assert.Equal(Math.Tanh(x), First(FloatMath.Tanh<T>(x)), 1e-5);
            Assert.Equal(1 / (1 + Math.Exp(-x)), First(FloatMath.Sigmoid<T>(x)), 1e-5);
            Assert.InRange(First(FloatMath.Tanh<T>(x)), -1, 1);
        }
        Assert.Equal(0, First(FloatMath.Sigmoid<T>(-1e30f)));
        Assert.Equal(0, First(FloatMath.Flush<T>(-1e-20f)));
        Assert.True(double.IsNaN(First(FloatMath.Flush(FloatMath.Tanh<T>(Numbers(1, 0)[0] * 0 / 0)))));
    }

    private static double First<T>(T vector)
        where T : struct, IFloats<T>
    {
        float* lanes = stackalloc float[16];
        vector.Store(lanes);
        return lanes[0];
    }

    // Small whole numbers make every sum exact.
    private static float[] Numbers(int count, int seed)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.Next(201) - 100f)];
    }

    private static void CheckProduct<T>(MatrixProduct p)
        where T : struct, IFloats<T>
    {
        float[] a = Numbers(p.Rows * p.Depth, 1),
            b = Numbers(p.Depth * p.Stride, 2);
        float[] c = Numbers((p.Rows + 6) * p.Stride, 3),
            expected = [.. c];
        for (int row = 0; row < p.Rows; row++)
        {
            for (int column = 0; column < p.Columns; column++)
            {
                float sum = p.Accumulate ? c[row * p.Stride + column] : 0;
                for (int k = 0; k < p.Depth; k++)
                    sum += a[row * p.ARowStride + k * p.ADepthStride] * b[k * p.Stride + column];
                expected[row * p.Stride + column] = sum;
            }
        }
        fixed (
            float* pa = a,
                pb = b,
                pc = c
        )
            p.Run<T>(pa, pb, pc);
        Assert.True(expected.AsSpan().SequenceEqual(c));
    }
}
