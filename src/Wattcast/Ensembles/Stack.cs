using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Models.Networks;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Joins models by least squares, and if asked, by a small network that corrects that line. The members train on the
/// earlier readings, and the join is learned from their forecasts of the later ones, so it does not reward a member for
/// having memorised.
/// </summary>
internal sealed class Stack(string name, IReadOnlyList<Model> members, bool joinsByNetwork) : Model
{
    // The members are not trained again, so the holdout is kept small, and to a year at most.
    private const double HoldoutShare = 0.12;
    private const double MostHoldoutDays = 366;

    // A join has few weights, so a sample of the holdout's forecasts will do.
    private const int MostOrigins = 1500;
    private const int MostLeads = 24;

    // Rows from neighbouring origins repeat one another, so the penalty is that of many origins.
    private const int PriorOrigins = 10;

    // The network is small, and stops on the latest of the rows.
    private const int JoinUnits = 8;
    private const double JoinTrainingShare = 0.8;

    private const double MembersShareOfWork = 0.8;

    public override string Name => name;

    internal override bool Uses(KnownInput input) => members.Any(member => member.Uses(input));

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        int split =
            history.Count - (int)Math.Min(HoldoutShare * history.Count, MostHoldoutDays * history.Grid.StepsPerDay);
        if (split < history.Grid.StepsPerDay || split == history.Count)
            throw new ShortHistoryException(history, "a stack");
        History earlier = history.Earlier(split);
        Predictor[] trained = task.Part(MembersShareOfWork)
            .InParallel(members.Count, (member, part) => members[member].Train(earlier, part));
        var clean = CleanHistory.Whole(history);
        (double mean, double deviation) = Statistics.Moments(clean.Filled);
        var scale = new InputScale("load", mean, deviation);

        // The line is fitted to what is left over from the members' mean, so that its penalty pulls towards equal
        // weights.
        List<(float[] Row, float Target)> samples = [];
        int origins = Math.Min(MostOrigins, history.Count - split);
        int spacing = (task.Steps + MostLeads - 1) / MostLeads;
        for (int origin = 0; origin < origins; origin++)
        {
            task.Cancellation.ThrowIfCancellationRequested();
            History known = history.Earlier(split + (int)((long)origin * (history.Count - split) / origins));
            trained = [.. trained.Select(member => member.Update(known))];
            double[][] forecasts = [.. trained.Select(member => member.Predict(known).Values)];
            for (int lead = origin % spacing; lead < task.Steps; lead += spacing)
            {
                double error = clean.Trusted(known.Count + lead) - StackPredictor.Mean(forecasts, lead);
                if (double.IsNaN(error))
                    continue;
                float target = deviation > 0 ? (float)(error / deviation) : 0;
                samples.Add((StackPredictor.Row(forecasts, lead, scale), target));
            }
        }

        var equations = new NormalEquations(members.Count + StackPredictor.OtherColumns);
        samples.ForEach(sample => equations.Add(sample.Row, sample.Target));
        double variance = equations.ResidualVariance(new double[equations.Features]);
        double[] line = equations.Solve(PriorOrigins * Math.Min(task.Steps, MostLeads) * variance);
        double left = Math.Sqrt(equations.ResidualVariance(line));
        return new StackPredictor(
            trained,
            scale,
            line,
            joinsByNetwork && left > 0
                ? (TrainJoin(samples, line, left, task.Part(1 - MembersShareOfWork)), left)
                : null
        );
    }

    private TrainedNetwork TrainJoin(
        List<(float[] Row, float Target)> samples,
        double[] line,
        double left,
        TrainingTask task
    )
    {
        var spec = new NetworkSpec { SideInputs = line.Length, Dense = [new DenseSpec(JoinUnits, Activation.Tanh)] };
        Leftovers Part(int from, int count) => new(samples.GetRange(from, count), line, left);
        int training = Math.Max(1, (int)(JoinTrainingShare * samples.Count));
        return new NetworkTraining().Run(name, spec, Part(0, training), Part(training, samples.Count - training), task);
    }

    private sealed class Leftovers(List<(float[] Row, float Target)> samples, double[] line, double size) : Examples
    {
        public override int Count => samples.Count;

        public override void Read(int index, Span<float> input, Span<float> target)
        {
            samples[index].Row.CopyTo(input);
            target[0] = (float)((samples[index].Target - Statistics.Dot(samples[index].Row, line)) / size);
        }
    }
}

/// <param name="members">What is joined.</param>
/// <param name="scale">The load's mean and deviation in training.</param>
/// <param name="line">Weights on <see cref="Row"/>, for the distance from the members' mean in deviations.</param>
/// <param name="join">A network on the same row, and the deviations in one unit of its output.</param>
internal sealed class StackPredictor(
    IReadOnlyList<Predictor> members,
    InputScale scale,
    double[] line,
    (TrainedNetwork Network, double Size)? join
) : Predictor
{
    /// <summary>The columns of a row beside the members'.</summary>
    public const int OtherColumns = 3;

    // All weights share one penalty, so a column's size sets how freely its weight moves.
    private const double MemberGain = 4;
    private const float OtherGain = 0.25f;

    /// <summary>Each member's distance from their mean, that mean, the lead, and a constant.</summary>
    public static float[] Row(double[][] forecasts, int lead, InputScale scale)
    {
        double mean = Mean(forecasts, lead);
        double factor = scale.Deviation > 0 ? 1 / scale.Deviation : 0;
        return
        [
            .. forecasts.Select(forecast => (float)(MemberGain * factor * (forecast[lead] - mean))),
            (float)(OtherGain * factor * (mean - scale.Mean)),
            OtherGain * lead / forecasts[0].Length,
            OtherGain,
        ];
    }

    public static double Mean(double[][] forecasts, int lead) => forecasts.Average(forecast => forecast[lead]);

    public static StackPredictor Load(State state, Func<State, Predictor> load)
    {
        Predictor[] members = state.Parts("members", load);
        return new(
            members,
            InputScale.Load(state.Part("scale")),
            state.Numbers("line", members.Length + OtherColumns),
            state.Has("network")
                ? (StoredNetwork.Load(state.Part("network"), members.Length + OtherColumns, 1), state.Number("size"))
                : null
        );
    }

    public override Prediction Predict(History history)
    {
        double[][] forecasts = [.. members.Select(member => member.PredictOnce(history).Values)];
        double[] values = [.. forecasts[0].Select((_, lead) => Mean(forecasts, lead))];
        float[][] rows = [.. Enumerable.Range(0, values.Length).Select(lead => Row(forecasts, lead, scale))];
        var corrections = new float[values.Length];
        join?.Network.Predict([.. rows.SelectMany(row => row)], corrections);
        return new([
            .. values.Select(
                (average, lead) =>
                    average
                    + scale.Deviation * (Statistics.Dot(rows[lead], line) + corrections[lead] * (join?.Size ?? 0))
            ),
        ]);
    }

    public override Predictor Update(History history) =>
        new StackPredictor([.. members.Select(member => member.Update(history))], scale, line, join);

    internal override int LookBack(TimeGrid grid) => members.Max(member => member.LookBack(grid));

    internal override State Save()
    {
        State state = new("stack")
        {
            { "members", members.Select(member => member.Save()) },
            { "scale", scale.Save() },
            { "line", line },
        };
        if (join is { } trained)
        {
            state.Add("network", trained.Network.Save());
            state.Add("size", trained.Size);
        }
        return state;
    }
}
