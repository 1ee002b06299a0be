using System.Diagnostics;
using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Bench.Networks;

/// <summary>What one core can do: independent multiply-adds on registers, at the engine's vector width.</summary>
internal static unsafe class FmaPeak
{
    private const int Chains = 12,
        Turns = 1_000_000,
        Rounds = 200;

    public static double Gigaflops() =>
        Enumerable
            .Range(0, Rounds)
            .Max(_ =>
                Vectors.Widest switch
                {
                    VectorWidth.Bits512 => Round<Floats512>(),
                    VectorWidth.Bits256 => Round<Floats256>(),
                    _ => Round<Floats128>(),
                }
            );

    private static double Round<T>()
        where T : struct, IFloats<T>
    {
        float* sums = stackalloc float[Vectors.Padding];
        long start = Stopwatch.GetTimestamp();
        Spin<T>(1e-3f, sums);
        return 2.0 * T.Count * Chains * Turns / Stopwatch.GetElapsedTime(start).TotalSeconds / 1e9;
    }

    // It calls nothing, so every sum stays in a register. Storing them stops the compiler from dropping the loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Spin<T>(float factor, float* sums)
        where T : struct, IFloats<T>
    {
        T x = factor,
            a = 1f,
            b = 2f,
            c = 3f,
            d = 4f,
            e = 5f,
            f = 6f,
            g = 7f,
            h = 8f,
            i = 9f,
            j = 10f,
            k = 11f,
            l = 12f;
        for (int turn = 0; turn < Turns; turn++)
        {
            AddSquare(x, ref a, ref b, ref c, ref d);
            AddSquare(x, ref e, ref f, ref g, ref h);
            AddSquare(x, ref i, ref j, ref k, ref l);
        }
        (a + b + c + d + e + f + g + h + i + j + k + l).Store(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquare<T>(T x, ref T a, ref T b, ref T c, ref T d)
        where T : struct, IFloats<T>
    {
        a.AddProduct(x, x);
        b.AddProduct(x, x);
        c.AddProduct(x, x);
        d.AddProduct(x, x);
    }
}
