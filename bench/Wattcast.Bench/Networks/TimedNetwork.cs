using System.Diagnostics;
using Wattcast.Neural;
using Wattcast.Numerics;

namespace Wattcast.Bench.Networks;

/// <summary>One of the papers' networks, and enough updates to time it. torch_networks.py has the same four.</summary>
internal sealed record TimedNetwork(string Name, NetworkSpec Spec, int Updates)
{
    private const int Batch = 64,
        ReportsInRound = 20;

    public static TimedNetwork[] All { get; } =
    [
        new("stacked-lstm", Stacked(Cell.Lstm), 300),
        new("stacked-gru", Stacked(Cell.Gru), 300),
        new(
            "small-lstm",
            new()
            {
                Steps = 10,
                Channels = 1,
                Sequence = [new RecurrentSpec(Cell.Lstm, 60)],
            },
            6000
        ),
        new(
            "cnn",
            new()
            {
                Steps = 60,
                Channels = 1,
                Sequence = [new ConvolutionSpec(4, 10, Activation.Relu), new MaxPoolSpec(2)],
                Dense = [new(20, Activation.Relu), new(20, Activation.Relu)],
                Outputs = 60,
            },
            60_000
        ),
    ];

    /// <summary>
    /// The usual count: two for each multiply-add, in one product forward and two backward. Activations count for
    /// nothing.
    /// </summary>
    public double FlopsPerWindow => 6.0 * new ParameterLayout(Spec).MultiplyAdds;

    /// <summary>
    /// Whole updates, from gathering windows to Adam. As for the peer, the rate is that of the fastest of four rounds.
    /// </summary>
    public (double WindowsPerSecond, float[] Weights) Train(int threads)
    {
        List<(double Done, long Time)> reports = [];
        var options = new TrainerOptions
        {
            Batch = Batch,
            Steps = Updates,
            Threads = threads,
            Checks = 1,
        };
        TrainedNetwork network = Trainer.Train(
            Spec,
            new Windows(),
            null,
            options,
            done => reports.Add((done, Stopwatch.GetTimestamp())),
            CancellationToken.None
        );
        (double Done, long Time)[] marks = [.. reports.Chunk(ReportsInRound).Select(round => round[^2])];
        double rate = marks
            .Zip(marks[1..], (from, to) =>
                (to.Done - from.Done) * Updates * Batch / Stopwatch.GetElapsedTime(from.Time, to.Time).TotalSeconds
            )
            .Max();
        return (rate, network.Weights);
    }

    private static NetworkSpec Stacked(Cell cell) =>
        new()
        {
            Steps = 120,
            Channels = 1,
            Sequence = [new RecurrentSpec(cell, 64), new DropoutSpec(0.4), new RecurrentSpec(cell, 32)],
            Dense = [new(16, Activation.Relu), new(8, Activation.Relu)],
            Outputs = 48,
        };

    /// <summary>A year of windows over a generated daily cycle with noise.</summary>
    private sealed class Windows : Examples
    {
        private const int Hours = 8760;
        private readonly float[] load;

        public Windows()
        {
            var random = new SeededRandom(1);
            load =
            [
                .. Enumerable
                    .Range(0, 2 * Hours)
                    .Select(hour => (float)(Math.Sin(Math.Tau * hour / 24) + 0.3 * random.NextGaussian())),
            ];
        }

        public override int Count => Hours;

        public override void Read(int index, Span<float> input, Span<float> target)
        {
            load.AsSpan(index, input.Length).CopyTo(input);
            load.AsSpan(index + input.Length, target.Length).CopyTo(target);
        }
    }
}
