using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>Deals sample numbers from shuffled epochs. A batch may straddle two, so every batch is full.</summary>
internal sealed class Sampler(int count, SeededRandom random)
{
    private readonly int[] order = [.. Enumerable.Range(0, count)];
    private int dealt;

    /// <summary>
    /// One sample from each of some equal stretches. A fixed stride could fall in step with a cycle in the samples.
    /// </summary>
    public static int[] Spread(int count, int most, SeededRandom random)
    {
        int[] samples = new int[Math.Min(count, most)];
        for (int i = 0; i < samples.Length; i++)
        {
            int from = (int)((long)i * count / samples.Length),
                to = (int)((i + 1L) * count / samples.Length);
            samples[i] = from + random.Next(to - from);
        }
        return samples;
    }

    public void Deal(Span<int> batch)
    {
        // Shuffling as it deals costs nothing for samples that are never reached.
        foreach (ref int sample in batch)
        {
            int pick = dealt + random.Next(order.Length - dealt);
            (order[dealt], order[pick]) = (order[pick], order[dealt]);
            sample = order[dealt];
            dealt = dealt + 1 == order.Length ? 0 : dealt + 1;
        }
    }
}
