using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// How a matrix starts: weights uniform within a limit, and biases that suit each block of its outputs.
/// </summary>
internal readonly record struct WeightStart(double Limit, bool AsInPaper, params Gate[] Blocks)
{
    private const double PaperLimit = 0.1;
    private const float PaperBiasStep = 0.5f;

    public static WeightStart Paper { get; } = new(PaperLimit, true, Gate.Candidate);

    public static WeightStart Of(RecurrentSpec layer) =>
        layer.PaperStart ? Paper : new(Math.Sqrt(1.0 / layer.Units), false, Gate.Candidate);

    /// <summary>He's range for rectifiers, and Glorot's for the rest.</summary>
    public static WeightStart Of(Activation activation, double inputs, double outputs)
    {
        double fan = activation is Activation.Relu or Activation.Silu or Activation.LeakyRelu
            ? inputs
            : inputs + outputs;
        return new(Math.Sqrt(6 / fan), false, Gate.Candidate);
    }

    public void Draw(Span<float> weights, Span<float> biases, SeededRandom random)
    {
        foreach (ref float weight in weights)
            weight = Uniform(random);
        int units = biases.Length / Blocks.Length;
        for (int i = 0; i < biases.Length; i++)
        {
            float stepped = PaperBiasStep * (i % units + 1);
            biases[i] = (Blocks[i / units], AsInPaper) switch
            {
                // The forget gate starts open, so that gradients reach the early steps.
                (Gate.Forget, false) => 1,
                (_, false) => 0,
                (Gate.Forget, true) => stepped,
                (Gate.Candidate, true) => Uniform(random),
                _ => -stepped,
            };
        }
    }

    private float Uniform(SeededRandom random) => (float)(Limit * (2 * random.NextDouble() - 1));
}
