using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Catalogue.Tuning;

/// <summary>The readings that a search sees, and the days on which it issues forecasts.</summary>
internal sealed record ValidationSpan(LoadSeries Load, LocalDate From, LocalDate To, Notice Notice)
{
    /// <summary>
    /// Unless the options name them, the days of the default test are cut off, so not even a horizon reaches them.
    /// </summary>
    public static ValidationSpan For(LoadSeries load, BacktestOptions options)
    {
        LocalDate test = new Schedule(load, options with { TestFrom = null, TestTo = null }).From;
        bool holdsOut = options.TestTo is null && (options.TestFrom is null || options.TestFrom < test);
        int testStart = load.Grid.IndexFrom(test.AtMidnight());
        LoadSeries seen = holdsOut ? load.WithValues(load.Values[..testStart].ToArray()) : load;
        Schedule schedule;
        try
        {
            schedule = new Schedule(seen, options);
        }
        catch (WattcastException failure) when (holdsOut)
        {
            throw new WattcastException(
                Invariant($"Readings from {test:R} on are kept for a test. {failure.Message}"),
                failure
            );
        }

        string days = Invariant($"Validating on {schedule.From:R} to {schedule.To:R}.");
        bool overlaps =
            !holdsOut && options.Horizon.Intervals(load.Grid, schedule.Origins().LastOrDefault()).End > testStart;
        string testDays = Invariant($"days from {test:R} on, which backtest tests on by default");
        string message = overlaps
            ? $"{days} That reaches the {testDays}, so it would flatter the winner."
            : $"{days} The {testDays}, are left untouched.";
        return new(
            seen,
            schedule.From,
            schedule.To,
            new(
                NoticeKind.Assumed,
                overlaps ? "validation_overlaps_test" : "validation_days",
                message,
                [("from", schedule.From), ("to", schedule.To), ("test_from", test)],
                isWarning: overlaps
            )
        );
    }
}
