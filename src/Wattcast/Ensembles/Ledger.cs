using NodaTime;
using Wattcast.Archives;
using Wattcast.Evaluation;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>The forecasts that an <see cref="OnlinePredictor"/> has issued and not yet wholly scored.</summary>
internal sealed record Ledger(RehearsalSchedule Schedule, Instant ScoredUntil, IReadOnlyList<OpenForecast> Open)
{
    public static Ledger StartingAt(History history, int steps) =>
        new(RehearsalSchedule.For(history, steps), history.Grid[history.Count], []);

    /// <summary>Pairs the open forecasts with the trusted readings that are new.</summary>
    public (List<Outcome> Outcomes, Ledger Settled) Settle(CleanHistory clean)
    {
        TimeGrid grid = clean.Grid;
        int from = grid.IndexFrom(ScoredUntil);
        List<Outcome> outcomes = [];
        List<OpenForecast> open = [];
        foreach (OpenForecast forecast in Open)
        {
            int first = grid.IndexFrom(forecast.Start),
                end = first + Schedule.Steps;
            for (int index = Math.Max(from, first); index < Math.Min(end, clean.End); index++)
            {
                if (clean.Trusted(index) is var actual and not double.NaN)
                    outcomes.Add(new Outcome(forecast, index - first, index, actual));
            }
            if (end > clean.End)
                open.Add(forecast);
        }
        return (outcomes, new Ledger(Schedule, grid[clean.End], open));
    }

    public static Ledger Load(State state, int columns) =>
        new(
            new RehearsalSchedule(state.Whole("issue_second", 0, TimeGrid.SecondsPerDay - 1), state.Steps()),
            state.Time("scored_until"),
            state.Parts("open", forecast => new OpenForecast(
                forecast.Time("start"),
                forecast.Rows("columns", columns, state.Steps())
            ))
        );

    public State Save() =>
        new()
        {
            { "issue_second", Schedule.IssueSecond },
            { "steps", Schedule.Steps },
            { "scored_until", ScoredUntil },
            {
                "open",
                Open.Select(forecast => new State { { "start", forecast.Start }, { "columns", forecast.Columns } })
            },
        };
}

/// <param name="Start">The start of its first interval.</param>
/// <param name="Columns">[column][lead]; the predictor that issued it says what the columns are.</param>
internal sealed record OpenForecast(Instant Start, double[][] Columns);

/// <summary>One lead of an issued forecast, and the reading at that interval of the grid.</summary>
internal readonly record struct Outcome(OpenForecast Forecast, int Lead, int Index, double Actual)
{
    public double this[int column] => Forecast.Columns[column][Lead];
}
