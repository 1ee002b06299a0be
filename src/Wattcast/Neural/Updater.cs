using System.Runtime.CompilerServices;
using Wattcast.Numerics;
using static Wattcast.Numerics.FloatMath;

namespace Wattcast.Neural;

/// <summary>The optimisers, with gradient clipping and decoupled weight decay.</summary>
internal sealed unsafe class Updater(Parameters weights, TrainerOptions options, VectorWidth width)
{
    private const float MeanKept = 0.9f,
        AdamSquareKept = 0.999f,
        RmsPropSquareKept = 0.9f,
        Epsilon = 1e-8f;
    private readonly Parameters means = new(weights.Layout),
        squares = new(weights.Layout);
    private int updates;

    /// <summary>
    /// Moves the weights against gradients summed over some targets. False, with no move, if a gradient is not finite.
    /// </summary>
    public bool TryUpdate(Parameters gradients, long targets, double rate) =>
        width switch
        {
            VectorWidth.Bits512 => TryUpdate<Floats512>(gradients, targets, rate),
            VectorWidth.Bits256 => TryUpdate<Floats256>(gradients, targets, rate),
            _ => TryUpdate<Floats128>(gradients, targets, rate),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Remember<T>(float* memory, T kept, T added, float smallest)
        where T : struct, IFloats<T>
    {
        T value = Flush(T.MultiplyAdd(T.Load(memory), kept, added), smallest);
        value.Store(memory);
        return value;
    }

    private bool TryUpdate<T>(Parameters gradients, long targets, double rate)
        where T : struct, IFloats<T>
    {
        double norm = Math.Sqrt(Sums.OfSquares<T>(gradients.Values, weights.Layout.Size)) / targets;
        if (!double.IsFinite(norm))
            return false;
        float scale = (float)(
            (options.ClipNorm > 0 && norm > options.ClipNorm ? options.ClipNorm / norm : 1) / targets
        );
        updates++;
        (float move, float unbias) =
            options.Optimiser == Optimiser.Adam
                ? (
                    (float)(rate / (1 - Math.Pow(MeanKept, updates))),
                    (float)(1 / (1 - Math.Pow(AdamSquareKept, updates)))
                )
                : ((float)rate, 1);
        for (int i = 0; i < weights.Layout.Matrices.Count; i++)
        {
            WeightMatrix matrix = weights.Layout.Matrices[i];
            Move<T>(
                gradients.Values,
                matrix.Offset,
                matrix.BiasOffset,
                scale,
                move,
                unbias,
                (float)(1 - rate * options.WeightDecay)
            );
            Move<T>(gradients.Values, matrix.BiasOffset, matrix.End, scale, move, unbias, 1f);
        }
        GC.KeepAlive(gradients);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move<T>(float* gradients, int from, int to, T scale, T move, T unbias, T kept)
        where T : struct, IFloats<T>
    {
        const float SmallestMean = 1e-15f,
            SmallestSquare = 1e-30f;
        float* w = weights.Values,
            m = means.Values,
            v = squares.Values;
        Optimiser optimiser = options.Optimiser;
        for (nint at = from; at < to; at += T.Count)
        {
            T gradient = Flush(T.Load(gradients + at) * scale),
                change;
            if (optimiser == Optimiser.Adam)
            {
                T mean = Remember(m + at, MeanKept, gradient * (1 - MeanKept), SmallestMean);
                T square = Remember(v + at, AdamSquareKept, gradient * gradient * (1 - AdamSquareKept), SmallestSquare);
                change = move * mean / (T.Sqrt(square * unbias) + Epsilon);
            }
            else if (optimiser == Optimiser.RmsProp)
            {
                T square = Remember(
                    v + at,
                    RmsPropSquareKept,
                    gradient * gradient * (1 - RmsPropSquareKept),
                    SmallestSquare
                );
                change = move * gradient / (T.Sqrt(square) + Epsilon);
            }
            else
            {
                change =
                    move
                    * (optimiser == Optimiser.Momentum ? Remember(m + at, MeanKept, gradient, SmallestMean) : gradient);
            }
            Flush(T.Load(w + at) * kept - change).Store(w + at);
        }
    }
}
