using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Models.Networks;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Joins models by least squares, and if asked, by a small network that corrects that line. The members train on the earlier readings,
/// and the join is learned from their forecasts of the later ones, so it does not reward a member for having memorised.
/// </summary>
internal sealed class Stack(string name, IReadOnlyList<Model> members, bool joinsByNetwork) : Model
{
    private const double HeldOutShare = 0.12;
    private const int MostOrigins = 1500,
        MostLeads = 24;

    public override string Name => name;

    internal override bool Uses(KnownInput input) => members.Any(member => member.Uses(input));

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        int split = history.Count - (int)Math.Min(HeldOutShare * history.Count, 366.0 * history.Grid.StepsPerDay);
        if (split < history.Grid.StepsPerDay || split == history.Count)
            throw new ShortHistoryException(history, "a stack");
        History earlier = history.Earlier(split);
        Predictor[] trained = task.Part(0.8)
            .InParallel(members.Count, (member, part) => members[member].Train(earlier, part));
        var clean = CleanHistory.Whole(history);
        (double mean, double deviation) = Statistics.Moments(clean.Filled);
        var scale = new InputScale("load", mean, deviation);

        // The line is fitted to what is left over from the members' mean, so that its penalty pulls towards equal weights.
        List<(float[] Row, float Target)> samples = [];
        int origins = Math.Min(MostOrigins, history.Count - split),
            spacing = (task.Steps + MostLeads - 1) / MostLeads;
        for (int origin = 0; origin < origins; origin++)
        {
            task.Cancellation.ThrowIfCancellationRequested();
            History known = history.Earlier(split + (int)((long)origin * (history.Count - split) / origins));
            trained = [.. trained.Select(member => member.Update(known))];
            double[][] forecasts = [.. trained.Select(member => member.Predict(known).Values)];
            for (int lead = origin % spacing; lead < task.Steps; lead += spacing)
            {
                if (clean.Trusted(known.Count + lead) is var actual and not double.NaN)
                    samples.Add(
                        (
                            StackPredictor.Row(forecasts, lead, scale, out double average),
                            deviation > 0 ? (float)((actual - average) / deviation) : 0
                        )
                    );
            }
        }

        var equations = new NormalEquations(members.Count + 3);
        samples.ForEach(sample => equations.Add(sample.Row, sample.Target));
        // Rows from neighbouring origins repeat one another, so each counts for less than its number suggests.
        double[] line = equations.Solve(
            10 * Math.Min(task.Steps, MostLeads) * equations.ResidualVariance(new double[members.Count + 3])
        );
        double left = Math.Sqrt(equations.ResidualVariance(line));
        return new StackPredictor(
            trained,
            scale,
            line,
            joinsByNetwork && left > 0 ? (TrainJoin(samples, line, left, task.Part(0.2)), left) : null
        );
    }

    private TrainedNetwork TrainJoin(
        List<(float[] Row, float Target)> samples,
        double[] line,
        double left,
        TrainingTask task
    )
    {
        var spec = new NetworkSpec { SideInputs = line.Length, Dense = [new DenseSpec(8, Activation.Tanh)] };
        Leftovers Part(int from, int count) => new(samples.GetRange(from, count), line, left);
        int training = Math.Max(1, samples.Count * 4 / 5);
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
    /// <summary>Each member's distance from their mean, that mean, the lead, and a constant.</summary>
    public static float[] Row(double[][] forecasts, int lead, InputScale scale, out double average)
    {
        double mean = average = forecasts.Average(forecast => forecast[lead]),
            factor = scale.Deviation > 0 ? 1 / scale.Deviation : 0;
        return
        [
            .. forecasts.Select(forecast => (float)(4 * factor * (forecast[lead] - mean))),
            (float)(0.25 * factor * (mean - scale.Mean)),
            0.25f * lead / forecasts[0].Length,
            0.25f,
        ];
    }

    public static StackPredictor Load(State state, Func<State, Predictor> load)
    {
        Predictor[] members = state.Parts("members", load);
        return new(
            members,
            InputScale.Load(state.Part("scale")),
            state.Numbers("line", members.Length + 3),
            state.Has("network")
                ? (StoredNetwork.Load(state.Part("network"), members.Length + 3, 1), state.Number("size"))
                : null
        );
    }

    public override Prediction Predict(History history)
    {
        double[][] forecasts = [.. members.Select(member => member.PredictOnce(history).Values)];
        var values = new double[forecasts[0].Length];
        float[][] rows =
        [
            .. Enumerable.Range(0, values.Length).Select(lead => Row(forecasts, lead, scale, out values[lead])),
        ];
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
        if (join is var (network, size))
        {
            state.Add("network", network.Save());
            state.Add("size", size);
        }
        return state;
    }
}
