using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>
/// When a model forecasts for itself, to learn from its own errors. The moments depend on the calendar alone,
/// so what it learns does not depend on how often it is asked for a forecast.
/// </summary>
/// <param name="IssueSecond">The time of day that is always among them, in seconds.</param>
/// <param name="Steps">Intervals in a prediction.</param>
internal sealed record RehearsalSchedule(int IssueSecond, int Steps)
{
    /// <summary>Forecasts will most likely be issued at the time of day at which the history ends.</summary>
    public static RehearsalSchedule For(History history, int steps) =>
        new(history.Grid.Clock(history.Count).SecondOfDay, steps);

    /// <summary>The moments after <paramref name="after"/> and up to <paramref name="last"/>, each as the count of intervals then known.</summary>
    public IEnumerable<int> Between(TimeGrid grid, int after, int last)
    {
        // Enough in a day to cover it twice. All but the first move from day to day, which tells the lead's effect from the hour's.
        int day = grid.StepsPerDay,
            slots = Math.Min(24, day),
            perDay = Math.Min(slots, Math.Max(2, 2 * day / Steps));
        int previous = after;
        for (int date = grid.Clock(after).Day - 1; ; date++)
        {
            int first = grid.IndexFrom(
                new ClockTime((long)date * TimeGrid.SecondsPerDay).Date.AtMidnight().PlusSeconds(IssueSecond)
            );
            for (int rank = 0; rank < perDay; rank++)
            {
                int from = 1 + (rank - 1) * (slots - 1) / Math.Max(1, perDay - 1),
                    to = 1 + rank * (slots - 1) / Math.Max(1, perDay - 1);
                int moment = first + (rank == 0 ? 0 : from + Math.Abs(date * 7 % (to - from))) * day / slots;
                if (moment > last)
                    yield break;
                if (moment > previous)
                    yield return previous = moment;
            }
        }
    }
}
