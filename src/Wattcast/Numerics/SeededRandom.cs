namespace Wattcast.Numerics;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, a seed gives the same numbers on every version of .NET.</summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = seed;

    public SeededRandom(int seed)
        : this((ulong)(uint)seed) { }

    /// <summary>A non-negative seed for one of several independent streams.</summary>
    public static int Derive(int seed, int stream) =>
        (int)(Mix((((ulong)(uint)seed << 32) | (uint)stream) + Increment) >> 33);

    public ulong NextBits() => Mix(state += Increment);

    /// <summary>Uniform from 0 to <paramref name="max"/> - 1.</summary>
    public int Next(int max)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(max);
        return (int)Math.BigMul(NextBits(), (ulong)max, out _);
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(2 * Math.PI * NextDouble());

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
