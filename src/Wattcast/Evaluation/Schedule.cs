using NodaTime;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Evaluation;

/// <summary>
/// The origins of a backtest, as indexes on the series' grid. They are worked out as they are asked for.
/// </summary>
internal sealed class Schedule
{
    private const int LongestDefaultDays = 365;

    private readonly LoadSeries load;
    private readonly BacktestOptions options;
    private readonly List<Notice> notices = [];

    /// <exception cref="WattcastException">The dates leave nothing to learn from, or nothing to score.</exception>
    public Schedule(LoadSeries load, BacktestOptions options)
    {
        this.load = load;
        this.options = options;
        if (load.Count == 0)
            throw new WattcastException(
                $"\"{load.Name}\" has no readings. Give at least two days, and if you can, several weeks."
            );
        LocalDate firstDay = Grid.Zoned(0).Date,
            lastDay = Grid.Zoned(load.Count - 1).Date,
            lastIssue = lastDay;
        while (lastIssue > firstDay && !HasActuals(OriginOn(lastIssue)))
            lastIssue = lastIssue.PlusDays(-1);
        string span = Invariant($"The readings of \"{load.Name}\" run from {firstDay:R} to {lastDay:R}");
        if (options.TestFrom > lastIssue || options.TestTo < firstDay)
            throw new WattcastException(
                $"{span}, so the test has nothing to score. Move --test-from and --test-to inside them."
            );

        To = LocalDate.Min(options.TestTo ?? lastIssue, lastIssue);
        From = options.TestFrom
            ?? To.PlusDays(1 - Math.Clamp((Period.DaysBetween(firstDay, To) + 1) / 4, 1, LongestDefaultDays));
        if (From < firstDay || OriginOn(From) - options.Fit.DelaySteps(Grid) < Grid.StepsPerDay)
        {
            string cure = options.TestFrom is null ? "Give more readings" : "Give a later --test-from";
            throw new WattcastException(
                Invariant($"{span}, which leaves less than a day to learn from before a test on {From:R}. {cure}.")
            );
        }

        if (options.TestFrom is null)
            Assume("test_days_chosen", Invariant($"Testing on {From:R} to {To:R}, the last part of the data."));
        else if (options.TestTo > lastDay)
            Assume("test_ends_early", Invariant($"The readings end on {lastDay:R}, so the test ends on {To:R}."));
        if (Grid[OriginOn(From)] != IssueOn(From))
        {
            string time = Invariant($"{options.IssueAt:HH:mm}");
            Assume(
                "issue_time_moved",
                $"No interval starts at {time}, so each forecast is issued when the next one starts."
            );
        }
    }

    public LocalDate From { get; }

    public LocalDate To { get; }

    public IReadOnlyList<Notice> Notices => notices;

    private TimeGrid Grid => load.Grid;

    /// <summary>In order, each once, and each with at least one interval that the readings reach.</summary>
    public IEnumerable<int> Origins()
    {
        int previous = int.MinValue;
        foreach (int origin in IssueTimes().Select(Grid.IndexFrom).TakeWhile(HasActuals))
        {
            if (origin <= previous)
                continue;
            previous = origin;
            yield return origin;
        }
    }

    private IEnumerable<Instant> IssueTimes()
    {
        if (options.Every.NanosecondOfDay == 0)
        {
            for (int day = 0; day <= Period.DaysBetween(From, To); day += options.Every.Days)
                yield return IssueOn(From.PlusDays(day));
            yield break;
        }
        Instant lastStart = Grid[Grid.IndexFrom(To.PlusDays(1).AtMidnight()) - 1];
        for (Instant time = IssueOn(From); time <= lastStart; time += options.Every)
            yield return time;
    }

    private Instant IssueOn(LocalDate day) => Grid.Zone.AtLeniently(day + options.IssueAt).ToInstant();

    private int OriginOn(LocalDate day) => Grid.IndexFrom(IssueOn(day));

    private bool HasActuals(int origin) => options.Horizon.Intervals(Grid, origin).First < load.Count;

    private void Assume(string code, string message) =>
        notices.Add(new(NoticeKind.Assumed, code, message, [("from", From), ("to", To)]));
}
