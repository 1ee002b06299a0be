using NodaTime;
using Wattcast.Preparation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>
/// Of the latest <paramref name="Of"/> like days, the <paramref name="Highest"/> with the most load in the event's
/// hours. With fewer like days, down to <paramref name="Least"/>, it makes do with those.
/// </summary>
internal readonly record struct DayCount(int Highest, int Of, int Least);

/// <summary>A market rule: the mean of recent like days, adjusted to the hours before the event.</summary>
/// <param name="Name">As --method takes it.</param>
/// <param name="WorkingDays">For an event on a working day.</param>
/// <param name="DaysOff">For one on a weekend or a holiday.</param>
/// <param name="Scales">Whether the adjustment multiplies; if not, it adds.</param>
/// <param name="Cap">The largest adjustment, as a share of the like days' load in the adjustment window.</param>
internal sealed record LikeDayRule(string Name, DayCount WorkingDays, DayCount DaysOff, bool Scales, double Cap)
    : BaselineMethod(Name)
{
    public const int UsualLookBack = 45;

    public static LikeDayRule TenOfTen { get; } =
        new("10-of-10", new(10, 10, Least: 5), new(4, 4, Least: 4), Scales: true, Cap: 0.2);

    public static LikeDayRule HighFourOfFive { get; } =
        new("high-4-of-5", new(4, 5, Least: 4), new(2, 3, Least: 2), Scales: false, Cap: double.PositiveInfinity)
        {
            Market = MarketCalendar.Pjm,
            LowShare = 0.25,
        };

    public MarketCalendar Market { get; init; } = MarketCalendar.Caiso;

    /// <summary>A day that used less than this share of the like days' mean gives way to an earlier one.</summary>
    public double? LowShare { get; init; }

    /// <summary>In days.</summary>
    public int LookBack { get; init; } = UsualLookBack;

    /// <summary>The length of the adjustment window. Only whole intervals count.</summary>
    public Duration Window { get; init; } = Duration.FromHours(3);

    /// <summary>From the end of that window to the event.</summary>
    public Duration Gap { get; init; } = Duration.FromHours(1);

    public override EventBaseline[] Estimate(EventSite site, IReadOnlyList<Stretch> spans) =>
        [.. spans.Select(span => Estimate(site, span))];

    public override bool CanBeChecked(EventSite site, Stretch span) =>
        Candidates(site, span).Length == Wanted(site, span).Of;

    private EventBaseline Estimate(EventSite site, Stretch span)
    {
        (int[] found, DayCount wanted) = (Candidates(site, span), Wanted(site, span));
        if (found.Length < wanted.Least)
            throw TooFewDays(site, span, found.Length);
        int[] days = [.. found.OrderByDescending(back => Use(site, span, back)).Take(wanted.Highest).Order()];
        double Usual(int index) => days.Average(back => site.Earlier(index, back));
        var plain = new EventBaseline(site.Load, span, [.. span.Indexes.Select(Usual)])
        {
            LikeDays = [.. days.Select(back => site.Grid.Clock(span.Start).Date.PlusDays(-back))],
        };
        EventBaseline baseline = Window == Duration.Zero ? plain : Adjust(plain, site, Usual);
        if (found.Length == wanted.Of)
            return baseline;
        var fewer = new Notice(
            NoticeKind.Fallback,
            "fewer_like_days",
            Invariant($"The baseline of {site.Describe(span)} has {found.Length} like days, and not {wanted.Of}."),
            [("start", site.Grid.Zoned(span.Start)), ("days", found.Length)]
        );
        return baseline with { Notices = [fewer, .. baseline.Notices] };
    }

    private static double Use(EventSite site, Stretch span, int back) =>
        span.Indexes.Sum(index => site.Earlier(index, back));

    private WattcastException TooFewDays(EventSite site, Stretch span, int found)
    {
        string option = site.KindOf(span, Market) == MarketDay.Working ? "--days" : "--weekend-days";
        return new(
            Invariant($"{Name} needs {Wanted(site, span).Least} like days for {site.Describe(span)}, and ")
                + Invariant($"\"{site.Load.Name}\" has {found} in the {LookBack} days before: days of its kind with ")
                + "no event and no missing or suspect reading. "
                + $"Give earlier readings, a longer --look-back or fewer {option}."
        );
    }

    private EventBaseline Adjust(EventBaseline plain, EventSite site, Func<int, double> likeDays)
    {
        string subject = $"The baseline of {site.Describe(plain.Span)}";
        ZonedDateTime start = site.Grid.Zoned(plain.Span.Start);
        EventBaseline Unadjusted(string code, string cause) =>
            plain with
            {
                Notices =
                [
                    new(
                        NoticeKind.Fallback,
                        code,
                        $"{subject} is not adjusted: {cause}.",
                        [("start", start)],
                        isWarning: true
                    ),
                ],
            };

        int[] window = AdjustmentWindow(site, plain.Span);
        if (window is [] && Window < site.Grid.Step)
            return Unadjusted("adjustment_window_too_short", "its adjustment window is shorter than one reading");
        if (window is [])
            return Unadjusted("adjustment_window_empty", "its adjustment window has no usable reading");
        (double seen, double usual) = (window.Average(site.Trusted), window.Average(likeDays));
        if (Scales && usual <= 0)
            return Unadjusted(
                "adjustment_has_no_ratio",
                "the like days used nothing in the adjustment window, so there is no ratio"
            );
        double limit = double.IsFinite(Cap) ? Cap * Math.Abs(usual) : Cap,
            shift = Math.Clamp(seen - usual, -limit, limit);
        plain = plain with
        {
            Notices =
                Math.Abs(seen - usual) <= limit
                    ? []
                    :
                    [
                        new(
                            NoticeKind.Assumed,
                            "adjustment_capped",
                            Invariant($"{subject} is adjusted only to the cap of {100 * Cap:G4}%."),
                            [("start", start), ("cap", Cap)]
                        ),
                    ],
        };
        return Scales
            ? plain with
            {
                Values = [.. plain.Values.Select(value => value * (1 + shift / usual))],
                Factor = 1 + shift / usual,
            }
            : plain with
            {
                Values = [.. plain.Values.Select(value => value + shift)],
                Shift = shift,
            };
    }

    private DayCount Wanted(EventSite site, Stretch span) =>
        site.KindOf(span, Market) == MarketDay.Working ? WorkingDays : DaysOff;

    private int[] Candidates(EventSite site, Stretch span)
    {
        List<int> like = [.. site.LikeDays(span, Market, LookBack, AdjustmentWindow(site, span))];
        while (true)
        {
            int[] latest = [.. like.Take(Wanted(site, span).Of)];
            double mean = latest is [] ? 0 : latest.Average(back => Use(site, span, back));
            // A site that exports has no share of its use to speak of.
            int[] low = mean > 0 ? Array.FindAll(latest, back => Use(site, span, back) < LowShare * mean) : [];
            if (low is [])
                return latest;
            like.RemoveAll(low.Contains);
        }
    }

    /// <summary>
    /// Its intervals that have a trusted reading. Where an earlier event lies in it or in the gap, it is that event's
    /// window.
    /// </summary>
    private int[] AdjustmentWindow(EventSite site, Stretch span)
    {
        int length = (int)(Window / site.Grid.Step),
            reach = length + (int)Math.Ceiling(Gap / site.Grid.Step),
            start = span.Start;
        foreach (Stretch other in site.Events.Reverse())
        {
            if (other.Start < start && other.End > start - reach)
                start = other.Start;
        }
        return [.. Enumerable.Range(start - reach, length).Where(index => !double.IsNaN(site.Trusted(index)))];
    }
}
