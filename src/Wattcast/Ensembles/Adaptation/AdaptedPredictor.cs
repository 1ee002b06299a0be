using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// One series' members and the record of their errors. It issues forecasts of its own on a schedule, and adds their
/// errors to the record as readings arrive.
/// </summary>
internal sealed class AdaptedPredictor(IReadOnlyList<Predictor> members, Ledger ledger, ErrorRecord record) : Predictor
{
    public const string Kind = "adapted";

    // Older errors would have faded, and this bounds the work after a long pause.
    private const int MostDaysToCatchUp = 366;

    private Ledger Ledger => ledger;

    private ErrorRecord Record => record;

    internal override bool HasBands => record.Calibration is not null;

    /// <summary>Trains a model's members. No error is known yet.</summary>
    public static AdaptedPredictor Train(Model model, bool hasBands, History history, TrainingTask task)
    {
        Predictor[] members = ForEachMember(model, task, (member, _, part) => member.Train(history, part));
        return new(
            members,
            Ledger.StartingAt(history, task.Steps, model.Has(Abilities.GivesQuantiles)),
            ErrorRecord.Empty(model, hasBands)
        );
    }

    public static AdaptedPredictor Load(State state, Func<State, Predictor> load)
    {
        Predictor[] members = state.Parts("members", load);
        var record = ErrorRecord.Load(state.Part("record"), members.Length, state.Part("ledger").Steps());
        return new(members, Ledger.Load(state.Part("ledger"), record, members.Length), record);
    }

    public override Prediction Predict(History history) =>
        RecordFor(history).Apply(PredictMembers(members, history), history);

    public override AdaptedPredictor Update(History history)
    {
        TimeGrid grid = history.Grid;
        int earliest = Math.Max(LookBack(grid) - 1, history.Count - MostDaysToCatchUp * grid.StepsPerDay);
        int after = Math.Max(grid.IndexFrom(ledger.ScoredUntil), earliest);
        AdaptedPredictor current = this;
        foreach (int moment in ledger.Schedule.Between(grid, after, history.Count))
            current = current.Advance(history.Earlier(moment));
        return current;
    }

    /// <summary>
    /// The same, set back to hindcast a history: its next update scores the forecasts after an interval.
    /// </summary>
    public AdaptedPredictor ScoringFrom(History whole, int start) =>
        new(
            [.. members.Select(member => member.Within(whole))],
            ledger with
            {
                ScoredUntil = whole.Grid[start],
            },
            record
        );

    /// <summary>The model that gave these members, trained on a longer history. Its errors are still these.</summary>
    public AdaptedPredictor Resume(Model model, History history, TrainingTask task) =>
        new(
            ForEachMember(model, task, (member, index, part) => member.Resume(members[index], history, part)),
            ledger,
            record
        );

    /// <summary>These members, with the errors of the same model trained on less.</summary>
    public AdaptedPredictor WithErrorsOf(AdaptedPredictor earlier) => new(members, earlier.Ledger, earlier.Record);

    internal override Predictor WithoutOpenForecasts() =>
        new AdaptedPredictor(members, ledger with { Open = [] }, record);

    internal override int LookBack(TimeGrid grid) => members.Max(member => member.LookBack(grid));

    internal override int UsefulLookBack(TimeGrid grid) => members.Max(member => member.UsefulLookBack(grid));

    internal override Predictor Core(History history, int steps) => members is [Predictor only] ? only : this;

    internal override IReadOnlyList<(string Name, double Weight)> MemberWeights(
        TimeGrid grid,
        int firstLead,
        int leads
    ) => record.Weights?.Mean(grid, firstLead, leads) ?? [];

    internal override State Save() =>
        new(Kind)
        {
            { "members", members.Select(member => member.Save()) },
            { "ledger", ledger.Save() },
            { "record", record.Save() },
        };

    private static Predictor[] ForEachMember(
        Model model,
        TrainingTask task,
        Func<Model, int, TrainingTask, Predictor> train
    )
    {
        IReadOnlyList<Member> recipes = model.BlendMembers;
        return recipes is [Member only]
            ? [train(only.Model, 0, task)]
            : task.InParallel(recipes.Count, (index, part) => train(recipes[index].Model, index, part));
    }

    private static Prediction[] PredictMembers(IReadOnlyList<Predictor> members, History history) =>
        [.. members.Select(member => member.PredictOnce(history))];

    private AdaptedPredictor Advance(History history)
    {
        double days = (history.Grid[history.Count] - ledger.ScoredUntil).TotalDays;
        var clean = CleanHistory.Recent(history);
        (List<Outcome> outcomes, Ledger settled) = (HasJustJumped(history) ? ledger with { Open = [] } : ledger).Settle(
            clean
        );
        ErrorRecord learned = RecordFor(history).Learn(outcomes, history, days);
        Predictor[] updated = [.. members.Select(member => member.Update(history))];
        if (!ledger.Schedule.IssuesAt(history.Grid, history.Count))
            return new(updated, settled, learned);
        OpenForecast issued = learned.Issue(PredictMembers(updated, history), history);
        return new(updated, settled with { Open = [.. settled.Open, issued] }, learned);
    }

    private ErrorRecord RecordFor(History history) => HasJustJumped(history) ? record.WithoutRecentErrors() : record;

    /// <summary>Whether a meter's jump has come to light since the last scoring, so that the record has the old scale.</summary>
    private bool HasJustJumped(History history)
    {
        if (CleanHistory.Recent(history).LatestJump is not { } jump)
            return false;
        History scored = history.Earlier(Math.Min(history.Count, history.Grid.IndexFrom(ledger.ScoredUntil)));
        return !(CleanHistory.Recent(scored).LatestJump >= jump - history.Grid.StepsPerDay);
    }
}
