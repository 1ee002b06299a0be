using NodaTime;

namespace Wattcast.Series;

/// <summary>When the forecast that follows a series' last reading is issued.</summary>
/// <param name="Delay">The fewest intervals between the two.</param>
/// <param name="At">The local time that it then waits for, if any.</param>
internal sealed record IssueRule(int Delay, LocalTime? At)
{
    /// <summary>All the readings, seen from the moment of issue.</summary>
    public History View(LoadSeries load) => new(load, load.Count, Origin(load.Grid, load.Count + Delay) - load.Count);

    /// <summary>
    /// The most intervals from the last reading to the end of the horizon, at whatever time of day the readings end.
    /// </summary>
    public int MostSteps(Horizon horizon, TimeGrid grid)
    {
        if (At is not { } at)
            return horizon.MostSteps(grid, Delay);
        // The wait is at most a day, which may have 25 hours. Tomorrow's length counts from midnight, so it holds some
        // of that already.
        double hours = 25 - (horizon == Horizon.Tomorrow ? at.Hour : 0);
        return horizon.MostSteps(grid, Delay + (int)Math.Ceiling(hours / grid.Step.TotalHours));
    }

    /// <summary>
    /// Says when the forecast was issued and which day tomorrow is, where a user could expect another.
    /// </summary>
    public Notice[] Describe(History history, Horizon horizon)
    {
        TimeGrid grid = history.Grid;
        bool isTomorrow = horizon == Horizon.Tomorrow;
        bool atMidnight = grid.Clock(history.Count).Day != grid.Clock(history.Count - 1).Day;
        if (At is null && !(isTomorrow && atMidnight))
            return [];
        LocalDate today = grid.Zoned(history.Origin).Date;
        string message =
            $"The readings end at {TimeText.Short(grid.Zoned(history.Count))}, and the forecast is issued "
            + (history.Delay == 0 ? "then" : $"at {TimeText.Short(grid.Zoned(history.Origin))}");
        if (isTomorrow)
            message += FormattableString.Invariant($", so tomorrow is {today.PlusDays(1):dddd uuuu-MM-dd}");
        string code = isTomorrow && At is null && history.Delay == 0 ? "tomorrow_skips_today" : "issue_time";
        return
        [
            new(NoticeKind.Assumed, code, message + ".", [("origin", grid.Zoned(history.Origin)), ("today", today)]),
        ];
    }

    private int Origin(TimeGrid grid, int earliest)
    {
        if (At is not { } at)
            return earliest;
        LocalDate day = grid.Zoned(earliest).Date;
        if (grid.Zone.AtLeniently(day + at).ToInstant() < grid[earliest])
            day = day.PlusDays(1);
        // The next interval may start on the next day, as a daily one does, and that would move tomorrow.
        int origin = grid.IndexFrom(day + at);
        return grid.Zoned(origin).Date > day ? Math.Max(earliest, origin - 1) : origin;
    }
}
