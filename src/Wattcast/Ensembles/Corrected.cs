using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Adds to a model's forecast a share of its recent errors, overall and at the same time of day, so that a new level or a new solar roof
/// is followed within days. The shares are learned from whether errors have persisted.
/// </summary>
internal sealed class Corrected(Model model) : Model
{
    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task) =>
        new CorrectedPredictor(
            [model.Train(history, task)],
            Ledger.StartingAt(history, task.Steps),
            RecentErrors.None,
            new NormalEquations(RecentErrors.Views)
        );
}

internal sealed class CorrectedPredictor(
    IReadOnlyList<Predictor> members,
    Ledger ledger,
    RecentErrors recent,
    NormalEquations lessons
) : OnlinePredictor(members, ledger)
{
    private const double HalfLifeDays = 180;

    private readonly double[] shares = RecentErrors.Shares(lessons);

    public static CorrectedPredictor Load(State state, Func<State, Predictor> load) =>
        new(
            state.Parts("members", load, 1),
            Ledger.Load(state.Part("ledger"), 1 + RecentErrors.Views),
            RecentErrors.Load(state.Part("learned").Part("recent")),
            new(state.Part("learned").Numbers("lessons"))
        );

    public override Prediction Predict(History history)
    {
        double[][] columns = Issue(history);
        double[] values =
        [
            .. columns[0]
                .Select((value, lead) => value + shares.Select((share, view) => share * columns[1 + view][lead]).Sum()),
        ];
        return new(values) { Spread = Members[0].PredictOnce(history).Spread };
    }

    internal override State Save() =>
        Save("corrected", new State { { "recent", recent.Save() }, { "lessons", lessons.ToPacked() } });

    protected override OnlinePredictor With(IReadOnlyList<Predictor> members, Ledger ledger) =>
        new CorrectedPredictor(members, ledger, recent, lessons);

    /// <summary>The member's forecast, then each view of its recent errors.</summary>
    protected override double[][] Issue(History history) =>
        [Members[0].PredictOnce(history).Values, .. recent.Ahead(history, Ledger.Schedule.Steps)];

    protected override OnlinePredictor Learn(IReadOnlyList<Outcome> outcomes, History history, double days)
    {
        double usual = recent.Size;
        NormalEquations learned = lessons.Clone();
        learned.Decay(Math.Pow(0.5, days / HalfLifeDays));
        var row = new float[RecentErrors.Views];
        // Each day counts once however fine the step, and large errors count for less, as they do in absolute error.
        foreach (Outcome outcome in usual > 0 ? outcomes : [])
        {
            for (int view = 0; view < row.Length; view++)
                row[view] = (float)(outcome[1 + view] / usual);
            double error = (outcome.Actual - outcome[0]) / usual;
            learned.Add(
                row,
                error,
                Math.Min(1, days) / outcomes.Count / Math.Max(0.5, Math.Abs(error - Statistics.Dot(row, shares)))
            );
        }
        return new CorrectedPredictor(Members, Ledger, recent.Learn(outcomes, history.Grid), learned);
    }
}
