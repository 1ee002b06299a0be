using Wattcast.Neural;
using Wattcast.Numerics;

namespace Wattcast.Tests.Neural;

/// <summary>Gaussian inputs, and targets that are a given function of them.</summary>
internal sealed class TableExamples : Examples
{
    public TableExamples(NetworkSpec spec, int count, int seed, Func<float[], int, SeededRandom, double> target)
    {
        var random = new SeededRandom(seed);
        Inputs = [.. Enumerable.Range(0, count).Select(_ => Row(spec.InputSize, _ => random.NextGaussian()))];
        Targets = [.. Inputs.Select(input => Row(spec.Outputs, output => target(input, output, random)))];
    }

    public float[][] Inputs { get; }

    public float[][] Targets { get; }

    public override int Count => Inputs.Length;

    /// <summary>Targets that cannot be learned, a fifth of them masked.</summary>
    public static TableExamples Noise(NetworkSpec spec, int count, int seed = 1) =>
        new(spec, count, seed, (_, _, random) => random.Next(5) == 0 ? double.NaN : random.NextGaussian());

    public override void Read(int index, Span<float> input, Span<float> target)
    {
        Inputs[index].CopyTo(input);
        Targets[index].CopyTo(target);
    }

    public float[] PredictedBy(TrainedNetwork network)
    {
        float[] outputs = new float[Count * network.Spec.Outputs];
        network.Predict([.. Inputs.SelectMany(row => row)], outputs);
        return outputs;
    }

    public double SquaredErrorOf(TrainedNetwork network) =>
        PredictedBy(network)
            .Zip(Targets.SelectMany(row => row), (output, target) => Math.Pow(output - target, 2))
            .Where(double.IsFinite)
            .Average();

    private static float[] Row(int length, Func<int, double> value) =>
        [.. Enumerable.Range(0, length).Select(i => (float)value(i))];
}
