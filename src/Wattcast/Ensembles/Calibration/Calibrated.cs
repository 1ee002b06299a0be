using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Calibration;

/// <summary>Adds quantiles to a model, from the errors that it has made on readings that it had not seen.</summary>
internal sealed class Calibrated(Model model) : Model
{
    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task) =>
        new CalibratedPredictor(
            [model.Train(history, task)],
            Ledger.StartingAt(history, task.Steps),
            ErrorLog.Empty,
            []
        );
}

internal sealed class CalibratedPredictor(
    IReadOnlyList<Predictor> members,
    Ledger ledger,
    ErrorLog log,
    IReadOnlyList<ErrorPath> paths
) : OnlinePredictor(members, ledger)
{
    /// <summary>With fewer days of errors than this, a wide guess has a share in the bands.</summary>
    private const double DaysUntilTrusted = 5;
    private const int MostPathScores = 100_000;

    internal override bool HasBands => true;

    public override Prediction Predict(History history)
    {
        Prediction prediction = Members[0].PredictOnce(history);
        var clean = CleanHistory.Recent(history);
        double guessed = Math.Max(0, 1 - log.Days / DaysUntilTrusted);
        double guess =
            guessed == 0
                ? 0
                : Math.Max(0.3 * clean.Scale(history.Count), 0.7 * Statistics.Moments(clean.Filled).Deviation);
        (double[] below, double[] above) = Yardsticks(prediction, clean);
        int levels = Bands.Levels.Length;
        var knots = new double[prediction.Values.Length * levels];
        for (int lead = 0; lead < prediction.Values.Length; lead++)
        {
            double width = log.Width(history.Grid, history.Count, lead);
            for (int knot = 0; knot < levels; knot++)
            {
                double measured = log.Quantiles[knot] * width * (knot < Bands.Median ? below : above)[lead];
                knots[lead * levels + knot] =
                    prediction.Values[lead] + (1 - guessed) * measured + guessed * guess * Bands.NormalScores[knot];
            }
        }
        return new(prediction.Values)
        {
            Bands = new Bands(knots) { Paths = new ErrorPaths(paths, history.Step.TotalHours) },
            TrackRecord = log.Track.Record,
            Notices =
                guessed == 0
                    ? prediction.Notices
                    :
                    [
                        .. prediction.Notices,
                        new Notice(
                            NoticeKind.Fallback,
                            "There is too little history to measure this model's errors, so its bands are a wide guess."
                        ),
                    ],
        };
    }

    public static CalibratedPredictor Load(State state, Func<State, Predictor> load) =>
        new(
            state.Parts("members", load, 1),
            Ledger.Load(state.Part("ledger"), ErrorLog.ColumnCount),
            ErrorLog.Load(state.Part("learned")),
            state.Parts("paths", path => new ErrorPath(
                path.Time("start"),
                path.Floats("scores", state.Part("ledger").Steps())
            ))
        );

    internal override State Save()
    {
        State state = Save("calibrated", log.Save());
        state.Add("paths", paths.Select(path => new State { { "start", path.Start }, { "scores", path.Scores } }));
        return state;
    }

    internal override Predictor Core(History history, int steps) => Members[0];

    protected override OnlinePredictor With(IReadOnlyList<Predictor> members, Ledger ledger) =>
        new CalibratedPredictor(members, ledger, log, paths);

    protected override double[][] Issue(History history)
    {
        Prediction prediction = Members[0].PredictOnce(history);
        (double[] below, double[] above) = Yardsticks(prediction, CleanHistory.Recent(history));
        return ErrorLog.Columns(
            prediction.Values,
            below,
            above,
            log.Days < DaysUntilTrusted ? null : Predict(history).Bands,
            log.Mood
        );
    }

    protected override OnlinePredictor Learn(IReadOnlyList<Outcome> outcomes, History history, double days)
    {
        int steps = Ledger.Schedule.Steps;
        ErrorPath[] finished =
        [
            .. outcomes
                .Where(outcome => outcome.Lead == steps - 1)
                .Select(outcome => ErrorLog.PathOf(outcome, CleanHistory.Recent(history, steps)))
                .OfType<ErrorPath>(),
        ];
        return new CalibratedPredictor(
            Members,
            Ledger,
            log.Learn(outcomes, history.Grid, steps, days),
            [.. paths.Concat(finished).TakeLast(Math.Clamp(MostPathScores / steps, 24, 160))]
        );
    }

    /// <summary>What errors are measured in: the model's own spread where it has one, and otherwise the size of the load.</summary>
    private static (double[] Below, double[] Above) Yardsticks(Prediction prediction, CleanHistory clean)
    {
        double scale = clean.Scale(clean.End);
        if (prediction.Spread is { } spread)
            return Prediction.Tempered(spread, scale);
        double[] even = [.. prediction.Values.Select(_ => scale)];
        return (even, even);
    }
}
