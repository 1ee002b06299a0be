using System.Text.Json;
using Wattcast.Neural;
using Wattcast.Numerics;

namespace Wattcast.Tests.Neural;

public class TrainerTests
{
    private static readonly NetworkSpec Light = new()
    {
        SideInputs = 3,
        Dense = [new(32, Activation.Silu), new(16, Activation.Silu)],
        Outputs = 2,
    };
    private static readonly NetworkSpec Heavy = TestNetworks.Everything;
    private static readonly TrainerOptions Quick = new()
    {
        Steps = 1500,
        LearningRate = 0.01,
        Schedule = Schedule.OneCycle,
    };

    public static TheoryData<string> Optimisers => [.. Enum.GetNames<Optimiser>()];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_dense_network_learns_a_known_function()
    {
        TableExamples Make(int seed) =>
            new(Light, 2000, seed, (x, output, _) => output == 0 ? Math.Sin(x[0]) + x[1] : Math.Tanh(x[1] * x[2]));
        TrainedNetwork network = Train(Light, Make(1), null, Quick with { Batch = 50 });
        Assert.InRange(Make(2).SquaredErrorOf(network), 0, 0.01);
        Assert.Equal((1500, 20), (network.BestStep, network.Curve.Length));
    }

    [Theory, InlineData("Lstm"), InlineData("Gru"), InlineData("Simple"), InlineData("Vanilla")]
    public void A_cell_learns_to_remember_its_first_step(string cell)
    {
        NetworkSpec spec = GradientTests.Recurrent(12, 1, 1, 12) with { Sequence = [TestNetworks.CellNamed(cell, 12)] };
        TableExamples Make(int seed) => new(spec, 1000, seed, (x, output, _) => output == 0 ? x[0] : x[^1]);
        Assert.InRange(Make(2).SquaredErrorOf(Train(spec, Make(1), Make(3), Quick with { ClipNorm = 1 })), 0, 0.02);
    }

    [Fact]
    public void The_pinball_loss_learns_quantiles()
    {
        var examples = new TableExamples(Light, 5000, 1, (x, _, random) => x[0] + random.NextGaussian());
        float[] outputs = new float[2];
        Train(Light, examples, null, Quick with { Loss = Loss.Pinball(0.1f, 0.9f) }).Predict([0, 0, 0], outputs);
        Assert.Equal([-1.28f, 1.28f], outputs, (a, b) => Math.Abs(a - b) < 0.2);
    }

    [Fact]
    public void A_decoder_learns_from_the_encoder_and_from_its_own_steps()
    {
        NetworkSpec spec = TestNetworks.Of(7, 1, new RecurrentSpec(Cell.Lstm, 12)).WithDecoder(3);
        TableExamples Make(int seed) => new(spec, 1000, seed, (x, output, _) => (x[3] - x[4 + output]) / 2);
        Assert.InRange(Make(2).SquaredErrorOf(Train(spec, Make(1), null, Quick)), 0, 0.01);
    }

    [Theory, MemberData(nameof(Optimisers))]
    public void Updates_match_the_plain_formulas_with_clipping_and_decay(string name) =>
        Assert.All(Enum.GetValues<VectorWidth>(), width => CheckUpdates(Enum.Parse<Optimiser>(name), width));

    private static void CheckUpdates(Optimiser optimiser, VectorWidth width)
    {
        var layout = new ParameterLayout(new NetworkSpec { SideInputs = 2 });
        var weights = new Parameters(layout, [1, -2, 3]);
        var updater = new Updater(
            weights,
            new TrainerOptions
            {
                Optimiser = optimiser,
                WeightDecay = 0.5,
                ClipNorm = 1,
            },
            width
        );
        double[] w = [1, -2, 3],
            m = new double[3],
            v = new double[3];
        var random = new SeededRandom(1);
        for (int step = 1; step <= 20; step++)
        {
            float[] sums = [.. w.Select(_ => 3 * (float)random.NextGaussian())];
            Assert.True(updater.TryUpdate(new Parameters(layout, sums), targets: 4, rate: 0.1));
            for (int i = 0; i < 3; i++)
            {
                double g = sums[i] / 4 / Math.Max(1, Math.Sqrt(sums.Sum(x => x * x)) / 4);
                (m[i], v[i]) =
                    optimiser == Optimiser.Adam
                        ? (0.9 * m[i] + 0.1 * g, 0.999 * v[i] + 0.001 * g * g)
                        : (0.9 * m[i] + g, 0.9 * v[i] + 0.1 * g * g);
                w[i] =
                    w[i] * (i < 2 ? 0.95 : 1)
                    - 0.1
                        * optimiser switch
                        {
                            Optimiser.Sgd => g,
                            Optimiser.Momentum => m[i],
                            Optimiser.RmsProp => g / Math.Sqrt(v[i]),
                            _ => m[i] / (1 - Math.Pow(0.9, step)) / Math.Sqrt(v[i] / (1 - Math.Pow(0.999, step))),
                        };
            }
        }
        Assert.Equal(w, weights.ToStored().Select(x => (double)x), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Results_depend_on_the_seed_but_not_on_threads_or_width()
    {
        TableExamples training = TableExamples.Noise(Heavy, 150),
            validation = TableExamples.Noise(Heavy, 45, seed: 2);
        TrainerOptions options = Quick with { Steps = 5, Batch = 90, ClipNorm = 0.1, WeightDecay = 0.1 };
        TrainedNetwork first = Train(Heavy, training, validation, options);
        Assert.NotEqual(first.Weights, Train(Heavy, training, validation, options with { Seed = 1 }).Weights);
        foreach ((VectorWidth width, int threads) in Enum.GetValues<VectorWidth>().Zip([2, 3, 8]))
        {
            var other = Trainer.Train(
                Heavy,
                training,
                validation,
                options with
                {
                    Threads = threads,
                },
                null,
                width,
                Cancellation
            );
            Assert.Equal(first.Weights, other.Weights);
            Assert.Equal(first.Curve, other.Curve);
        }
    }

    [Fact]
    public void Overfitting_stops_early_with_the_best_weights()
    {
        var validation = TableExamples.Noise(Light, 300, seed: 2);
        TrainedNetwork network = Train(Light, TableExamples.Noise(Light, 40), validation, Quick with { Patience = 3 });
        LossPoint best = network.Curve.MinBy(point => point.ValidationLoss);
        Assert.Equal(best, network.Curve[^4]);
        Assert.Equal(best.Step, network.BestStep);
        Assert.InRange(network.Curve[^1].Step, 1, Quick.Steps - 1);
        Assert.Equal(best.ValidationLoss, validation.SquaredErrorOf(network), 1e-5);
    }

    [Theory, InlineData(0), InlineData(10)]
    public void Validation_with_no_targets_stops_nothing(int count)
    {
        var validation = new TableExamples(Light, count, 2, (_, _, _) => double.NaN);
        Assert.Equal(50, Train(Light, TableExamples.Noise(Light, 40), validation, Quick with { Steps = 50 }).BestStep);
    }

    [Theory, InlineData(1), InlineData(50)]
    public void Divergence_is_reported(int steps) =>
        Assert.Throws<DivergenceException>(() =>
            Train(Light, TableExamples.Noise(Light, 40), null, Quick with { LearningRate = 1e20, Steps = steps })
        );

    [Theory, MemberData(nameof(Optimisers))]
    public void At_any_rate_training_diverges_or_predicts_numbers(string name)
    {
        int diverged = 0;
        foreach (
            NetworkSpec spec in TestNetworks
                .CellNames.Select(cell => TestNetworks.Of(6, 1, TestNetworks.CellNamed(cell, 3)))
                .Append(Heavy)
        )
        {
            var examples = TableExamples.Noise(spec, 10);
            foreach (double rate in (double[])[10, 1e8, 1e19, 1e37, 1e300])
            {
                try
                {
                    TrainerOptions options = new()
                    {
                        Optimiser = Enum.Parse<Optimiser>(name),
                        LearningRate = rate,
                        Steps = 4,
                    };
                    Assert.True(examples.PredictedBy(Train(spec, examples, null, options)).All(float.IsFinite));
                }
                catch (DivergenceException)
                {
                    diverged++;
                }
            }
        }
        Assert.InRange(diverged, TestNetworks.CellNames.Length + 1, int.MaxValue);
    }

    [Fact]
    public void A_missing_input_is_never_passed_over()
    {
        var examples = TableExamples.Noise(Heavy, 40);
        TrainedNetwork network = Train(Heavy, examples, null, Quick with { Steps = 1 });
        examples.Inputs[1][5] = float.NaN;
        Assert.Equal(
            [2, 3],
            examples.PredictedBy(network).Index().Where(o => float.IsNaN(o.Item)).Select(o => o.Index)
        );
        Assert.Throws<DivergenceException>(() => Train(Heavy, examples, null, Quick));
    }

    [Fact]
    public void Cancellation_and_failures_on_other_threads_reach_the_caller()
    {
        var examples = TableExamples.Noise(Heavy, 64);
        using var source = new CancellationTokenSource();
        TrainerOptions options = Quick with { Threads = 2, Steps = 100 };
        Assert.Throws<OperationCanceledException>(() =>
            Trainer.Train(Heavy, examples, null, options, _ => source.Cancel(), source.Token)
        );
        Array.Fill(examples.Targets, new float[9]);
        Assert.Throws<ArgumentException>(() => Train(Heavy, examples, null, options));
    }

    [Theory, MemberData(nameof(Optimisers))]
    public void A_step_allocates_nothing(string name) =>
        Assert.All(
            [
                Light,
                Heavy,
                TestNetworks
                    .Of(6, 1, [.. TestNetworks.CellNames.Select(cell => TestNetworks.CellNamed(cell, 2))])
                    .WithDecoder(2),
            ],
            spec =>
            {
                var allocated = new List<long>(100);
                TrainerOptions options = Quick with
                {
                    Steps = 30,
                    Checks = 1,
                    Optimiser = Enum.Parse<Optimiser>(name),
                    Loss = Loss.Percentage(5),
                    ClipNorm = 1,
                };
                Trainer.Train(
                    spec,
                    TableExamples.Noise(spec, 100),
                    null,
                    options,
                    _ => allocated.Add(GC.GetAllocatedBytesForCurrentThread()),
                    Cancellation
                );
                Assert.Equal(allocated[2], allocated[28]);
            }
        );

    [Fact]
    public void Each_epoch_deals_every_sample_once()
    {
        int[] dealt = new int[60];
        new Sampler(30, new SeededRandom(1)).Deal(dealt);
        Assert.All(dealt.Chunk(30), epoch => Assert.Equal(Enumerable.Range(0, 30), epoch.Order()));
        Assert.NotEqual(dealt[..30], dealt[30..]);
    }

    [Fact]
    public void A_restored_network_predicts_the_same_on_many_threads()
    {
        var examples = TableExamples.Noise(Heavy, 37);
        TrainedNetwork network = Train(Heavy, examples, null, Quick with { Steps = 2 });
        var restored = new TrainedNetwork(
            JsonSerializer.Deserialize<NetworkSpec>(JsonSerializer.Serialize(Heavy)),
            network.Weights
        );
        float[] expected = examples.PredictedBy(network);
        Parallel.For(0, examples.Count, row =>
        {
            float[] outputs = new float[2];
            restored.Predict(examples.Inputs[row], outputs);
            Assert.Equal(expected[(2 * row)..(2 * row + 2)], outputs);
        });
        Assert.Throws<ArgumentException>(() => new TrainedNetwork(Heavy, network.Weights[1..]));
        Assert.Throws<ArgumentException>(() => network.Predict(examples.Inputs[0], new float[1]));
    }

    private static TrainedNetwork Train(
        NetworkSpec spec,
        Examples training,
        Examples validation,
        TrainerOptions options
    ) => Trainer.Train(spec, training, validation, options, null, Cancellation);
}
