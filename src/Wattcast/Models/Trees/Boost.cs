using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Trees;

/// <summary>Gradient-boosted trees on the shared features.</summary>
internal sealed class Boost : Model
{
    // The Huber loss is nearly absolute error, and much faster to boost. Targets are scaled so that it bends at the
    // noise.
    private const string Objective = "objective=huber alpha=1";

    // Neighbouring rows repeat one another, so leaves are large, and each tree sees a random part of the table.
    private const string Regularisation =
        "min_data_in_leaf=40 lambda_l2=1 feature_fraction=0.3 bagging_fraction=0.5 bagging_freq=1 extra_trees=true";

    // Coarse bins are quick, and one thread gives the same trees on every run.
    private const string Running =
        "max_bin=63 bin_construct_sample_cnt=20000 num_threads=1 deterministic=true force_col_wise=true "
        + "use_missing=false verbosity=-1";

    public override string Name => "boost";

    public int Trees { get; init; } = 250;

    public int Leaves { get; init; } = 31;

    public double Rate { get; init; } = 0.1;

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        if (!LightGbm.IsAvailable)
            throw new WattcastException($"{LightGbm.Missing}, or choose a model other than boost.");
        var set = FeatureSet.For(history, task.Steps);
        FeatureTable table = TrainingRows.Sample(set, history, task.Seed);
        (double mean, double size) = Statistics.Moments([.. table.Rows.Select(row => (double)row.Target)]);
        size *= Math.Sqrt(LinearStart.Fit(table, history).Noise);
        string parameters =
            FormattableString.Invariant($"learning_rate={Rate} num_leaves={Leaves} seed={task.Seed & int.MaxValue} ")
            + $"{Objective} {Regularisation} {Running}";
        string model = LightGbm.Train(
            table.Values,
            [.. table.Rows.Select(row => size > 0 ? (float)((row.Target - mean) / size) : 0)],
            [.. table.Rows.Select(row => (float)TrainingRows.Weight(row, history))],
            parameters,
            Trees,
            done =>
            {
                task.Cancellation.ThrowIfCancellationRequested();
                task.Progress.Report(done);
            }
        );
        return new BoostPredictor(set, table.Width, mean, size, Forest.Parse(model));
    }
}

/// <summary>The trees read rows of <c>width</c> columns, and give targets less <c>mean</c>, over <c>size</c>.</summary>
internal sealed class BoostPredictor(FeatureSet features, int width, double mean, double size, Forest forest)
    : Predictor
{
    public static BoostPredictor Load(State state)
    {
        int width = state.Whole("width", 1, 1 << 20);
        return new(
            FeatureSet.Load(state.Part("features")),
            width,
            state.Number("mean"),
            state.Number("size"),
            Forest.Load(state.Part("forest"), width)
        );
    }

    public override Prediction Predict(History history)
    {
        FeatureTable table = features.Ahead(history);
        double[] outputs = forest.Predict(table.Values, table.Width);
        return new(table.ToLoad(row => mean + size * outputs[row]));
    }

    internal override int LookBack(TimeGrid grid) => FeatureSet.LookBack(grid);

    internal override State Save() =>
        new("boost")
        {
            { "features", features.Save() },
            { "width", width },
            { "mean", mean },
            { "size", size },
            { "forest", forest.Save() },
        };
}
