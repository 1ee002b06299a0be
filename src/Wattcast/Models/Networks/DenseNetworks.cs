using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Networks;

/// <summary>
/// The mean of a few dense networks on the shared features. Each gives the median and the 10% and 90% quantiles.
/// </summary>
internal sealed class DenseNetworks : Model
{
    /// <summary>A network's outputs: the 10%, 50% and 90% quantiles.</summary>
    public const int Quantiles = 3;

    // In deviations of a feature, before the regularisation multiplies it.
    private const double InputNoise = 0.12;

    // Noisy loads and short histories overfit sooner. Three years of a load that a line explains to within 10% give 1.
    private const double TypicalNoise = 0.1;
    private const double NoiseExponent = 0.7;
    private const double TypicalDays = 1000;
    private const double MostRegularisation = 10;

    public override string Name => "dense";

    public int[] Units { get; init; } = [96, 48];

    public int Members { get; init; } = 4;

    /// <summary>
    /// There is no early stop: the latest readings are the most useful to learn from, and weight decay holds the
    /// networks back.
    /// </summary>
    public NetworkTraining Training { get; init; } =
        new()
        {
            Options = new()
            {
                Batch = 128,
                LearningRate = 0.004,
                Schedule = Schedule.OneCycle,
                WeightDecay = 0.5,
                Loss = Loss.Pinball(0.1f, 0.5f, 0.9f),
            },
            Epochs = 4,
            Limits = (400, 4000),
        };

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        var set = FeatureSet.For(history, task.Steps);
        FeatureTable table = TrainingRows.Sample(set, history, task.Seed);
        var start = LinearStart.Fit(table, history);
        double noise = Math.Pow(start.Noise / TypicalNoise, NoiseExponent);
        double regularisation = Math.Min(MostRegularisation, Math.Sqrt(noise * TypicalDays / history.Days));
        return Train(
            set,
            table,
            start.Scales,
            [.. table.Rows.Select(row => TrainingRows.Weight(row, history))],
            regularisation,
            task
        );
    }

    /// <summary>
    /// Trains on rows with these weights. Weight decay and input noise are multiplied by
    /// <paramref name="regularisation"/>.
    /// </summary>
    public DensePredictor Train(
        FeatureSet set,
        FeatureTable table,
        ColumnScales scales,
        double[] weights,
        double regularisation,
        TrainingTask task
    )
    {
        (double mean, double size) = Statistics.Moments([.. table.Rows.Select(row => (double)row.Target)]);
        var examples = new RowExamples(
            table,
            weights,
            scales,
            (float)mean,
            (float)size,
            (float)(InputNoise * regularisation)
        );
        var spec = new NetworkSpec
        {
            SideInputs = table.Width,
            Dense = [.. Units.Select(units => new DenseSpec(units, Activation.Silu))],
            Outputs = Quantiles,
        };
        NetworkTraining training = Training with
        {
            Options = Training.Options with { WeightDecay = Training.Options.WeightDecay * regularisation },
        };
        return new DensePredictor(
            set,
            scales,
            mean,
            size,
            task.InParallel(Members, (member, part) =>
                training.Run(Name, spec, examples, null, part with { Seed = SeededRandom.Derive(task.Seed, member) })
            )
        );
    }

    /// <summary>
    /// Each row about three times, or more or less often by its weight, and each time with other noise on its inputs.
    /// </summary>
    private sealed class RowExamples : Examples
    {
        private const int Repeats = 3;

        // Fresh normal numbers would cost more than the network, so each row reads a stretch of these.
        private const int NoiseValues = 1 << 14;

        private readonly FeatureTable table;
        private readonly ColumnScales scales;
        private readonly int[] rows;
        private readonly float[] targets;
        private readonly float[] noise;

        public RowExamples(
            FeatureTable table,
            double[] weights,
            ColumnScales scales,
            float mean,
            float size,
            float noiseSize
        )
        {
            this.table = table;
            this.scales = scales;
            double each = weights.Average() / Repeats;
            double owed = 0;
            List<int> drawn = [];
            for (int row = 0; row < weights.Length; row++)
            {
                for (owed += weights[row] / each; owed >= 1; owed--)
                    drawn.Add(row);
            }
            var random = new SeededRandom(0);
            rows = [.. drawn];
            targets = [.. table.Rows.Select(row => size > 0 ? (row.Target - mean) / size : 0)];
            noise =
            [
                .. Enumerable.Range(0, NoiseValues + table.Width).Select(_ => noiseSize * (float)random.NextGaussian()),
            ];
        }

        public override int Count => rows.Length;

        public override void Read(int index, Span<float> input, Span<float> target)
        {
            scales.Apply(table[rows[index]], input);
            TensorPrimitives.Add(
                input,
                noise.AsSpan(SeededRandom.Derive(0, index) & (NoiseValues - 1), input.Length),
                input
            );
            target.Fill(targets[rows[index]]);
        }
    }
}

/// <summary>A network's outputs are targets less <c>mean</c>, over <c>size</c>.</summary>
internal sealed class DensePredictor(
    FeatureSet features,
    ColumnScales scales,
    double mean,
    double size,
    IReadOnlyList<TrainedNetwork> networks
) : Predictor
{
    private const int Quantiles = DenseNetworks.Quantiles;

    public FeatureSet Features => features;

    public override Prediction Predict(History history) => Predict(features.Ahead(history));

    /// <summary>A value for each row.</summary>
    public Prediction Predict(FeatureTable table)
    {
        var inputs = new float[table.Count * table.Width];
        for (int row = 0; row < table.Count; row++)
            scales.Apply(table[row], inputs.AsSpan(row * table.Width));
        var outputs = new float[table.Count * Quantiles];
        var quantiles = new double[outputs.Length];
        foreach (TrainedNetwork network in networks)
        {
            network.Predict(inputs, outputs);
            for (int index = 0; index < outputs.Length; index++)
                quantiles[index] += outputs[index] * size / networks.Count;
        }
        double[] Gap(int lower) =>
            [
                .. table.Rows.Select(
                    (about, row) =>
                        about.Scale * (quantiles[Quantiles * row + lower + 1] - quantiles[Quantiles * row + lower])
                ),
            ];
        return new(table.ToLoad(row => mean + quantiles[Quantiles * row + 1])) { Spread = new(Gap(0), Gap(1)) };
    }

    public static DensePredictor Load(State state)
    {
        var scales = ColumnScales.Load(state.Part("scales"));
        return new(
            FeatureSet.Load(state.Part("features")),
            scales,
            state.Number("mean"),
            state.Number("size"),
            state.Parts("networks", network => StoredNetwork.Load(network, scales.Means.Length, Quantiles))
        );
    }

    internal override Prediction[] Hindcast(History history, IReadOnlyList<OriginLeads> origins)
    {
        if (origins.Count == 0)
            return [];
        Prediction all = Predict(features.Build(CleanHistory.Recent(history), origins));
        var each = new Prediction[origins.Count];
        int firstRow = 0;
        for (int origin = 0; origin < each.Length; origin++)
        {
            each[origin] = all.Pick([.. Enumerable.Range(firstRow, origins[origin].Leads.Length)]);
            firstRow += origins[origin].Leads.Length;
        }
        return each;
    }

    internal override State Save() =>
        new("dense")
        {
            { "features", features.Save() },
            { "scales", scales.Save() },
            { "mean", mean },
            { "size", size },
            { "networks", networks.Select(network => network.Save()) },
        };

    internal override int LookBack(TimeGrid grid) => FeatureSet.LookBack(grid);
}
