using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// When a model forecasts for itself, to learn from its own errors. The moments depend on the calendar alone,
/// so what it learns does not depend on how often it is asked for a forecast.
/// </summary>
/// <param name="IssueSecond">The time of day that is always among them, in seconds.</param>
/// <param name="Steps">Intervals in a prediction.</param>
internal sealed record ScoringSchedule(int IssueSecond, int Steps)
{
    // Every interval is forecast about this often, but no more than one forecast is issued in an hour.
    private const int TimesCovered = 2;
    private const int MostPerDay = 24;

    // Prime to the 23 other hours, so that a moving forecast visits them all.
    private const int SlotsMovedPerDay = 7;

    // Beyond so many days ahead, forecasts are issued only often enough to keep so many open, so that the work
    // for a day does not grow with the horizon.
    private const int MostOpen = 4;

    /// <summary>
    /// A horizon of so many days or more is issued only at the usual time. The first release had no limit.
    /// </summary>
    public double SparingFromDays { get; init; } = double.PositiveInfinity;

    /// <summary>Forecasts will most likely be issued at the time of day at which the history ends.</summary>
    /// <param name="history">What the model learns from.</param>
    /// <param name="steps">Intervals in a prediction.</param>
    /// <param name="hasQuantiles">
    /// The model knows how lead and hour bear on its errors, so one forecast a day will do.
    /// </param>
    public static ScoringSchedule For(History history, int steps, bool hasQuantiles) =>
        new(history.Grid.Clock(history.Count).SecondOfDay, steps) { SparingFromDays = hasQuantiles ? 1 : MostOpen };

    /// <summary>Whether a forecast is issued at one of the moments. Errors are taken in at them all.</summary>
    public bool IssuesAt(TimeGrid grid, int moment)
    {
        double horizonDays = (double)Steps / grid.StepsPerDay;
        if (horizonDays < SparingFromDays)
            return true;
        ClockTime clock = grid.Clock(moment);
        bool isUsualTime = grid.IndexFrom(clock.Date.AtMidnight().PlusSeconds(IssueSecond)) == moment;
        int everyDays = Math.Max(1, (int)(horizonDays / MostOpen));
        // Whole weeks would always issue on one weekday.
        return isUsualTime && clock.Day % (everyDays % 7 == 0 ? everyDays - 1 : everyDays) == 0;
    }

    /// <summary>
    /// The moments past <paramref name="after"/> and up to <paramref name="last"/>, as intervals known.
    /// </summary>
    public IEnumerable<int> Between(TimeGrid grid, int after, int last)
    {
        int day = grid.StepsPerDay;
        int slots = Math.Min(MostPerDay, day);
        int perDay = Math.Min(slots, Math.Max(TimesCovered, TimesCovered * day / Steps));
        int previous = after;
        for (int date = grid.Clock(after).Day - 1; ; date++)
        {
            int first = grid.IndexFrom(ClockTime.OfDay(date).Date.AtMidnight().PlusSeconds(IssueSecond));
            for (int rank = 0; rank < perDay; rank++)
            {
                int moment = first + Slot(date, rank, perDay, slots) * day / slots;
                if (moment > last)
                    yield break;
                if (moment <= previous)
                    continue;
                previous = moment;
                yield return moment;
            }
        }
    }

    // All but the first move within their share of the day, which tells the lead's effect from the hour's.
    private static int Slot(int date, int rank, int perDay, int slots)
    {
        if (rank == 0)
            return 0;
        int start = 1 + (rank - 1) * (slots - 1) / (perDay - 1);
        int end = 1 + rank * (slots - 1) / (perDay - 1);
        return start + Math.Abs(date * SlotsMovedPerDay % (end - start));
    }
}
