using Wattcast.Numerics;

namespace Wattcast.Pretraining.Generated;

/// <summary>The random draws that generated loads are made of.</summary>
internal static class Draws
{
    public static bool Chance(this SeededRandom random, double chance) => random.NextDouble() < chance;

    public static float Between(this SeededRandom random, double low, double high) =>
        (float)(low + (high - low) * random.NextDouble());

    /// <summary>Uniform in its logarithm.</summary>
    public static float LogBetween(this SeededRandom random, double low, double high) =>
        MathF.Exp(random.Between(Math.Log(low), Math.Log(high)));

    public static T OneOf<T>(this SeededRandom random, params ReadOnlySpan<T> choices) =>
        choices[random.Next(choices.Length)];

    /// <summary>One of the choices, each as likely as its weight.</summary>
    public static T Weighted<T>(this SeededRandom random, IReadOnlyList<(T Choice, double Weight)> choices)
    {
        double left = random.NextDouble() * choices.Sum(choice => choice.Weight);
        foreach ((T choice, double weight) in choices)
        {
            left -= weight;
            if (left < 0)
                return choice;
        }
        return choices[^1].Choice;
    }

    /// <summary>
    /// Nearly standard normal, as the sum of four uniform numbers, and far quicker than the exact one.
    /// </summary>
    public static float Noise(this SeededRandom random)
    {
        ulong bits = random.NextBits();
        int sum = (ushort)bits + (ushort)(bits >> 16) + (ushort)(bits >> 32) + (ushort)(bits >> 48);
        return (sum / 65536f - 2) * MathF.Sqrt(3);
    }

    /// <summary>An autoregression of the first order with deviation one, and a half-life in values.</summary>
    public static float[] Wander(this SeededRandom random, int count, double halfLife)
    {
        float kept = (float)Math.Pow(0.5, 1 / halfLife);
        float added = MathF.Sqrt(1 - kept * kept);
        float[] values = new float[count];
        float value = random.Noise();
        for (int at = 0; at < count; at++)
        {
            value = kept * value + added * random.Noise();
            values[at] = value;
        }
        return values;
    }
}
