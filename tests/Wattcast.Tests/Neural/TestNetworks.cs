using CsCheck;
using Wattcast.Neural;
using Wattcast.Numerics;

namespace Wattcast.Tests.Neural;

internal static class TestNetworks
{
    /// <summary>The other cells by their names, and the peephole cell by its variants'.</summary>
    public static string[] CellNames { get; } =
    [nameof(Cell.Lstm), nameof(Cell.Gru), nameof(Cell.Simple), .. Enum.GetNames<PeepholeVariant>()];

    /// <summary>Every kind of layer and cell, and enough work to be split into shards.</summary>
    public static NetworkSpec Everything { get; } =
        new()
        {
            Steps = 30,
            Channels = 2,
            Sequence =
            [
                new ConvolutionSpec(5, 4, Activation.LeakyRelu) { Padded = true },
                new RecurrentSpec(Cell.Gru, 34) { L2 = 0.01 },
                new DropoutSpec(0.3),
                new MaxPoolSpec(4),
                .. CellNames.Select(name => CellNamed(name, 3)),
            ],
            SideInputs = 2,
            Dense = [new(6, Activation.Sigmoid) { L2 = 0.01, Dropout = 0.2 }],
            Outputs = 2,
        };

    public static Gen<string> AnyCell => OneOf(CellNames);

    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    public static RecurrentSpec CellNamed(string name, int units) =>
        Enum.TryParse(name, out Cell cell)
            ? new(cell, units)
            : new(Cell.Peephole, units) { Variant = Enum.Parse<PeepholeVariant>(name) };

    public static NetworkSpec Of(int steps, int channels, params SequenceSpec[] layers) =>
        new()
        {
            Steps = steps,
            Channels = channels,
            Sequence = layers,
            SideInputs = 1,
            Dense = [new(4, Activation.Tanh)],
            Outputs = 2,
        };

    public static NetworkSpec WithDecoder(this NetworkSpec spec, int steps) =>
        spec with
        {
            DecoderSteps = steps,
            Outputs = steps,
            SideInputs = 0,
        };

    /// <summary>What a dropout layer makes of ones, for one sample of a batch.</summary>
    public static unsafe float[] DropoutFactors(int seed, int sample, int number, double rate, int count)
    {
        var weights = new Parameters(new ParameterLayout(new NetworkSpec { SideInputs = 1 }));
        var workspace = new Workspace(weights, weights, Vectors.Padding) { Pass = new Pass(1, sample, seed) };
        Signal signal = workspace.NewSignal(1, count);
        new Span<float>(signal.Values, signal.Size).Fill(1);
        new DropoutLayer(workspace, signal, rate, number).Forward();
        float[] factors = [.. Enumerable.Range(0, count).Select(row => signal.Values[row * signal.Lanes])];
        GC.KeepAlive(workspace);
        return factors;
    }
}
