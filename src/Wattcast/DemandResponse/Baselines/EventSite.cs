using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>A site's readings with its events masked as missing. It is all that a baseline is made from.</summary>
internal sealed class EventSite
{
    private readonly LoadSeries masked;
    private readonly WeekendChoice weekend;
    private readonly CleanHistory clean;
    private readonly HashSet<int> eventDays;

    public EventSite(LoadSeries load, IEnumerable<EventWindow> events)
    {
        // An event may be among the excluded periods too, and what it shed is measured against the meter.
        Load = load.Metered is { } metered ? load.WithValues(metered) : load;
        Events = EventWindow.Locate(events, load);
        double[] values = load.Values.ToArray();
        foreach (Stretch span in Events)
            values.AsSpan(span.Start, span.Length).Fill(double.NaN);
        weekend = new History(load, Events[0].Start).Weekend;
        masked = load.WithValues(values, keepsEnd: true) with { Weekend = new() { Named = weekend.Days } };
        clean = CleanHistory.Whole(Before(Events[^1]));
        eventDays = [.. Events.SelectMany(DaysOf)];
    }

    public LoadSeries Load { get; }

    public TimeGrid Grid => Load.Grid;

    public DayCalendar Calendar => clean.Calendar;

    /// <summary>Whose holidays it has; null for none.</summary>
    public string? Country => Load.Input(KnownInput.Holiday)?.Calendar?.Country;

    /// <summary>Earliest first.</summary>
    public IReadOnlyList<Stretch> Events { get; }

    /// <summary>Without those about gaps, which would count the masked events.</summary>
    public IEnumerable<Notice> Notices =>
        clean
            .Notices.Where(notice => notice.Kind != NoticeKind.Gap)
            .Concat(weekend.Notices)
            .Concat(
                Load.Inputs.Any(input => input.IsHoliday) || Load.Notices.Any(notice => notice.Code == "no_holidays")
                    ? []
                    :
                    [
                        new(
                            NoticeKind.Assumed,
                            "like_days_without_holidays",
                            "No holidays are given, so none is left out of the like days."
                        ),
                    ]
            );

    public History Before(Stretch span) => new(masked, span.Start);

    /// <summary>NaN where a reading is missing, suspect or in an event.</summary>
    public double Trusted(int index) => clean.Trusted(index);

    /// <summary>That of the day on which it starts.</summary>
    public MarketDay KindOf(Stretch span, MarketCalendar market) => market.KindOf(this, Grid.Clock(span.Start).Day);

    /// <summary>
    /// The trusted reading at the same time on the local clock so many days earlier; NaN if the clock skipped it.
    /// </summary>
    public double Earlier(int index, int days)
    {
        int other = Grid.AddDays(index, -days);
        long slip = Grid.LocalSeconds(index) - (long)days * TimeGrid.SecondsPerDay - Grid.LocalSeconds(other);
        return 2 * Math.Abs(slip) <= Grid.StepSeconds ? Trusted(other) : double.NaN;
    }

    /// <summary>The same hours on the local clock, so many days earlier.</summary>
    public Stretch Earlier(Stretch span, int days) =>
        new(Grid.AddDays(span.Start, -days), Grid.AddDays(span.End - 1, -days) + 1);

    /// <summary>How many days back each like day lies, the latest first.</summary>
    /// <param name="span">The event.</param>
    /// <param name="market">Says which days are alike.</param>
    /// <param name="lookBack">In days.</param>
    /// <param name="alsoNeeded">Other intervals whose hours a like day must have readings for.</param>
    public IEnumerable<int> LikeDays(Stretch span, MarketCalendar market, int lookBack, IEnumerable<int> alsoNeeded)
    {
        MarketDay kind = KindOf(span, market);
        bool IsUsable(int day) => market.Allows(this, day, kind) && !eventDays.Contains(day);
        bool IsLike(int back) =>
            KindOf(Earlier(span, back), market) == kind
            && DaysOf(span).All(day => IsUsable(day - back))
            && span.Indexes.Concat(alsoNeeded).All(index => !double.IsNaN(Earlier(index, back)));
        return Enumerable.Range(1, lookBack).Where(IsLike);
    }

    public string Describe(Stretch span) => $"the event at {TimeText.Short(Grid.Zoned(span.Start))}";

    private IEnumerable<int> DaysOf(Stretch span) => span.Indexes.Select(index => Grid.Clock(index).Day).Distinct();
}
