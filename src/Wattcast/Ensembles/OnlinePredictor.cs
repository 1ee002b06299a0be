using NodaTime;
using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>Wraps predictors and learns from their errors: it issues forecasts on a schedule, and scores them as readings arrive.</summary>
internal abstract class OnlinePredictor(IReadOnlyList<Predictor> members, Ledger ledger) : Predictor
{
    private const int MostDaysToCatchUp = 366;

    protected IReadOnlyList<Predictor> Members => members;

    protected Ledger Ledger => ledger;

    public sealed override Predictor Update(History history)
    {
        TimeGrid grid = history.Grid;
        int after = Math.Max(
            grid.IndexFrom(ledger.ScoredUntil),
            Math.Max(Reach(grid) - 1, history.Count - MostDaysToCatchUp * grid.StepsPerDay)
        );
        OnlinePredictor current = this;
        foreach (int moment in ledger.Schedule.Between(grid, after, history.Count))
            current = current.Advance(history.Earlier(moment));
        return current;
    }

    internal sealed override Predictor Inherit(Predictor earlier) =>
        earlier is OnlinePredictor other && other.GetType() == GetType() && other.Members.Count == members.Count
            ? other.With([.. members.Zip(other.Members, (member, old) => member.Inherit(old))], other.Ledger)
            : this;

    internal sealed override int Reach(TimeGrid grid) => members.Max(member => member.Reach(grid));

    internal override IReadOnlyList<(string Name, double Weight)> MemberWeights(
        TimeGrid grid,
        int firstLead,
        int leads
    ) => members is [var only] ? only.MemberWeights(grid, firstLead, leads) : [];

    /// <summary>The members and the ledger, beside what was learned.</summary>
    protected State Save(string kind, State learned) =>
        new(kind)
        {
            { "members", members.Select(member => member.Save()) },
            { "ledger", ledger.Save() },
            { "learned", learned },
        };

    /// <summary>The same learned state, around other members and another ledger.</summary>
    protected abstract OnlinePredictor With(IReadOnlyList<Predictor> members, Ledger ledger);

    /// <summary>What must be kept of a forecast from this history in order to score it: columns of one value for each lead.</summary>
    protected abstract double[][] Issue(History history);

    /// <param name="outcomes">Each lead of an open forecast whose reading has just arrived.</param>
    /// <param name="history">What is known now.</param>
    /// <param name="days">The time since the last lesson.</param>
    protected abstract OnlinePredictor Learn(IReadOnlyList<Outcome> outcomes, History history, double days);

    private OnlinePredictor Advance(History history)
    {
        Instant now = history.Grid[history.Count];
        (List<Outcome> outcomes, Ledger settled) = ledger.Settle(CleanHistory.Recent(history));
        OnlinePredictor learned = With([.. members.Select(member => member.Update(history))], settled)
            .Learn(outcomes, history, (now - ledger.ScoredUntil).TotalDays);
        return learned.With(
            learned.Members,
            settled with
            {
                Open = [.. settled.Open, new OpenForecast(now, learned.Issue(history))],
            }
        );
    }
}
