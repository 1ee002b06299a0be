using CsCheck;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Tests.Support;
using static Wattcast.Tests.Neural.TestNetworks;

namespace Wattcast.Tests.Neural;

public class LayoutTests
{
    [Fact]
    public void The_papers_start_steps_the_gate_biases_and_keeps_the_rest_small()
    {
        var spec = new NetworkSpec
        {
            Steps = 4,
            Channels = 1,
            Sequence = [new RecurrentSpec(Cell.Peephole, 3) { PaperStart = true }],
        };
        float[] stored = new ParameterLayout(spec).Draw(new SeededRandom(1));
        const int Biases = (1 + 3) * 4 * 3;
        Assert.Equal([-0.5f, -1, -1.5f, 0.5f, 1, 1.5f, -0.5f, -1, -1.5f], stored[Biases..(Biases + 9)]);
        float[] rest = [.. stored[..Biases], .. stored[(Biases + 9)..]];
        Assert.All(rest, weight => Assert.InRange(Math.Abs(weight), 1e-6, 0.1));
        Assert.True(rest.Min() < -0.08 && rest.Max() > 0.08);
    }

    [Fact]
    public void A_sequence_that_shrinks_to_nothing_is_explained()
    {
        SequenceSpec[] layers = [new ConvolutionSpec(2, 5, Activation.Relu), new MaxPoolSpec(2)];
        Assert.Contains(
            "layer 3 is a convolution over 5 steps, but is given only 3",
            Refusal(Of(10, 1, [.. layers, layers[0]]))
        );
        Assert.Contains("layer 2 is a pooling over 2 steps, but is given only 1", Refusal(Of(5, 1, layers)));
    }

    [Fact]
    public void Specs_that_make_no_sense_are_refused()
    {
        var gru = new RecurrentSpec(Cell.Gru, 2);
        NetworkSpec good = Of(6, 1, gru);
        Assert.All(
            [
                good with
                {
                    Sequence = null,
                },
                good with
                {
                    Dense = [null],
                },
                good with
                {
                    Sequence = [null],
                },
                good with
                {
                    DecoderSteps = -1,
                },
                good with
                {
                    OutputActivation = (Activation)99,
                },
                good with
                {
                    Dense = [new(2, Activation.Relu) { Dropout = 1 }],
                },
                Of(6, 1, gru with { L2 = double.NaN }),
                Of(6, 1, gru with { Variant = PeepholeVariant.CoupledGates }),
                Of(6, 1, new DropoutSpec(double.NaN)),
                Of(6, 1, new MaxPoolSpec(0)),
                good.WithDecoder(6),
                good.WithDecoder(2) with
                {
                    Outputs = 3,
                },
                good.WithDecoder(2) with
                {
                    SideInputs = 1,
                },
                Of(6, 1, new MaxPoolSpec(2), gru).WithDecoder(2),
                Of(6, 1).WithDecoder(2),
            ],
            spec => Assert.StartsWith("A network needs", Refusal(spec))
        );
    }

    [Fact]
    public void A_network_too_large_to_train_is_refused()
    {
        Assert.Contains("2 GB", Refusal(Of(20_000, 1, new RecurrentSpec(Cell.Lstm, 512))));
        Assert.Contains("2 GB", Refusal(Of(2, 1, new RecurrentSpec(Cell.Lstm, 10_000))));
        Assert.Equal(
            2016L * 130 * 512 + 130 * 4 + 5 * 2,
            new ParameterLayout(Of(2016, 1, new RecurrentSpec(Cell.Lstm, 128))).MultiplyAdds
        );
    }

    [Fact]
    public void No_size_overflows_or_allocates_much()
    {
        Gen<int> size = OneOf(1, 1, 2, 3, 7, 1000, 46_341, 65_536, 1 << 22, 1 << 30, int.MaxValue);
        Gen<SequenceSpec> layer = Gen.Select(Gen.Int[0, 3], size, size, AnyCell, (kind, a, b, cell) => kind switch
            {
                0 => CellNamed(cell, a),
                1 => new MaxPoolSpec(a),
                _ => (SequenceSpec)new ConvolutionSpec(a, b, Activation.Relu) { Padded = kind == 2 },
            });
        Gen.Select(size, size, layer.Array[0, 2], size, size)
            .ForAll(
                (steps, channels, layers, side, outputs) =>
                {
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    try
                    {
                        var layout = new ParameterLayout(
                            Of(steps, channels, layers) with
                            {
                                SideInputs = side,
                                Outputs = outputs,
                            }
                        );
                        Assert.All(layout.Matrices, matrix => Assert.True(matrix is { Inputs: > 0, Outputs: > 0 }));
                        Assert.Equal(layout.Matrices.Sum(matrix => (double)matrix.Rows * matrix.Stride), layout.Size);
                    }
                    catch (ArgumentException refusal)
                    {
                        Assert.StartsWith("A network needs", refusal.Message);
                    }
                    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000);
                },
                cases: 3000
            );
    }

    [Fact]
    public void The_estimate_of_memory_is_close_to_what_is_allocated() =>
        Assert.All(
            [
                Everything with
                {
                    Steps = 400,
                },
                Of(900, 3, new ConvolutionSpec(8, 5, Activation.Relu), new MaxPoolSpec(2)),
                .. CellNames.Select(name => Of(200, 2, CellNamed(name, 16), CellNamed(name, 8))),
            ],
            spec =>
            {
                var weights = new Parameters(new ParameterLayout(spec));
                long before = GC.GetAllocatedBytesForCurrentThread();
                Network.Create(new Workspace(weights, weights, 32), Vectors.Widest);
                Assert.InRange(
                    (GC.GetAllocatedBytesForCurrentThread() - before)
                        / (4.0 * 32 * ParameterLayout.Of(weights).FloatsPerSample),
                    0.6,
                    1.1
                );
            }
        );

    private static string Refusal(NetworkSpec spec) =>
        Assert.Throws<ArgumentException>(() => new ParameterLayout(spec)).Message;
}
