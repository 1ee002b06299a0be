using NodaTime;
using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>The forecasts that an <see cref="AdaptedPredictor"/> has issued and not yet wholly scored.</summary>
internal sealed record Ledger(ScoringSchedule Schedule, Instant ScoredUntil, IReadOnlyList<OpenForecast> Open)
{
    public static Ledger StartingAt(History history, int steps, bool hasQuantiles) =>
        new(ScoringSchedule.For(history, steps, hasQuantiles), history.Grid[history.Count], []);

    public static Ledger Load(State state, ErrorRecord record, int members) =>
        new(
            new ScoringSchedule(state.Whole("issue_second", 0, TimeGrid.SecondsPerDay - 1), state.Steps())
            {
                SparingFromDays = state.Has("sparing_from_days")
                    ? state.Number("sparing_from_days")
                    : double.PositiveInfinity,
            },
            state.Time("scored_until"),
            state.Parts("open", forecast => OpenForecast.Load(forecast, record, members, state.Steps()))
        );

    /// <summary>Pairs the open forecasts with the trusted readings that are new.</summary>
    public (List<Outcome> Outcomes, Ledger Settled) Settle(CleanHistory clean)
    {
        TimeGrid grid = clean.Grid;
        int firstNew = grid.IndexFrom(ScoredUntil);
        List<Outcome> outcomes = [];
        List<OpenForecast> open = [];
        foreach (OpenForecast forecast in Open)
        {
            int first = grid.IndexFrom(forecast.Start);
            int end = first + Schedule.Steps;
            for (int index = Math.Max(firstNew, first); index < Math.Min(end, clean.End); index++)
            {
                if (clean.IsTrusted(index))
                    outcomes.Add(new Outcome(forecast, index - first, index, clean.Trusted(index)));
            }
            if (end > clean.End)
                open.Add(forecast);
        }
        return (outcomes, new Ledger(Schedule, grid[clean.End], open));
    }

    public State Save() =>
        new()
        {
            { "issue_second", Schedule.IssueSecond },
            { "sparing_from_days", Schedule.SparingFromDays },
            { "steps", Schedule.Steps },
            { "scored_until", ScoredUntil },
            { "open", Open.Select(forecast => forecast.Save()) },
        };
}
