using NodaTime;
using NodaTime.TimeZones;

namespace Wattcast.Series;

/// <summary>
/// Evenly spaced intervals in a zone. Index 0 is the first; indexes run on without end in both directions.
/// </summary>
internal sealed class TimeGrid
{
    public const int SecondsPerDay = NodaConstants.SecondsPerDay;

    private readonly long startSeconds;
    private readonly long localStartSeconds;
    private readonly int wholeStepsPerDay; // Zero if the step does not divide a day.
    private OffsetSpan? lastSpan; // Features ask for millions of nearby offsets.

    /// <param name="start">The start of interval 0.</param>
    /// <param name="step">From a minute to a day, in whole seconds.</param>
    /// <param name="zone">Where the site is.</param>
    /// <param name="followsClock">
    /// Whether steps are even on the local clock and not in elapsed time. Daily steps always are.
    /// </param>
    public TimeGrid(Instant start, Duration step, DateTimeZone zone, bool followsClock = false)
    {
        if (step < Duration.FromMinutes(1) || step > Duration.FromDays(1) || step.SubsecondNanoseconds != 0)
            throw new WattcastException(
                $"A step of {TimeText.Length(step)} cannot be used. Give readings from a minute to a day apart."
            );
        Start = start;
        Step = step;
        Zone = zone;
        StepSeconds = (int)step.TotalSeconds;
        FollowsClock = followsClock || IsDaily;
        startSeconds = start.ToUnixTimeSeconds();
        wholeStepsPerDay = SecondsPerDay % StepSeconds == 0 ? SecondsPerDay / StepSeconds : 0;
        // Where clocks skip the time at which the step falls, such as midnight, the interval starts at the change.
        long afterChange = startSeconds + OffsetAt(startSeconds);
        long beforeChange = startSeconds + OffsetAt(startSeconds - 1);
        localStartSeconds =
            FollowsClock && beforeChange < afterChange && beforeChange % StepSeconds == 0 ? beforeChange : afterChange;
    }

    // The local clock is handed on, since an interval that starts in a skipped hour no longer shows where the steps
    // fall.
    private TimeGrid(TimeGrid grid, int index)
        : this(grid[index], grid.Step, grid.Zone, grid.FollowsClock) => localStartSeconds = grid.LocalSeconds(index);

    public Instant Start { get; }

    public Duration Step { get; }

    public int StepSeconds { get; }

    public DateTimeZone Zone { get; }

    public bool FollowsClock { get; }

    public bool IsDaily => StepSeconds == SecondsPerDay;

    /// <summary>Intervals in 24 hours, rounded.</summary>
    public int StepsPerDay => StepsIn(24);

    /// <summary>The start of an interval.</summary>
    public Instant this[int index] =>
        FollowsClock
            ? Zone.AtLeniently(ToLocal(LocalSeconds(index))).ToInstant()
            : Instant.FromUnixTimeSeconds(startSeconds + (long)index * StepSeconds);

    /// <summary>Intervals in so many hours, rounded, and at least one.</summary>
    public int StepsIn(double hours) => Math.Max(1, (int)Math.Round(hours * 3600 / StepSeconds));

    /// <summary>The same grid, with index 0 at <paramref name="index"/>.</summary>
    public TimeGrid From(int index) => new(this, index);

    public ZonedDateTime Zoned(int index) => this[index].InZone(Zone);

    /// <summary>The local clock at the start of an interval, as seconds since 1970-01-01T00:00 on that clock.</summary>
    public long LocalSeconds(int index)
    {
        long elapsed = (long)index * StepSeconds;
        return FollowsClock ? localStartSeconds + elapsed : startSeconds + elapsed + OffsetAt(startSeconds + elapsed);
    }

    public ClockTime Clock(int index) => new(LocalSeconds(index));

    /// <summary>The interval that holds an instant.</summary>
    public int IndexOf(Instant instant)
    {
        int index = (int)
            Math.Clamp(Math.Floor((instant - Start).TotalSeconds / StepSeconds), int.MinValue / 2, int.MaxValue / 2);
        while (FollowsClock && this[index] > instant)
            index--;
        while (FollowsClock && this[index + 1] <= instant)
            index++;
        return index;
    }

    /// <summary>The first interval that starts at or after an instant.</summary>
    public int IndexFrom(Instant instant)
    {
        int index = IndexOf(instant);
        return this[index] < instant ? index + 1 : index;
    }

    /// <summary>
    /// The first interval that starts at or after a local time. A skipped time moves forward; a repeated one is the
    /// first.
    /// </summary>
    public int IndexFrom(LocalDateTime time) => IndexFrom(Zone.AtLeniently(time).ToInstant());

    /// <summary>
    /// The interval at the same time on the local clock, so many days later (or earlier, if negative).
    /// </summary>
    public int AddDays(int index, int days)
    {
        // Features ask this millions of times, and nearly always within one offset.
        long from = startSeconds + (long)index * StepSeconds;
        long to = from + (long)days * SecondsPerDay;
        if (
            wholeStepsPerDay > 0
            && lastSpan is { } span
            && Math.Min(from, to) >= span.From
            && Math.Max(from, to) < span.To
        )
            return index + days * wholeStepsPerDay;
        long wanted = LocalSeconds(index) + (long)days * SecondsPerDay;
        int guess = index + (int)Math.Round((double)days * SecondsPerDay / StepSeconds);
        return guess + (int)Math.Round((double)(wanted - LocalSeconds(guess)) / StepSeconds);
    }

    private static LocalDateTime ToLocal(long localSeconds) =>
        Instant.FromUnixTimeSeconds(localSeconds).InUtc().LocalDateTime;

    private int OffsetAt(long unixSeconds)
    {
        OffsetSpan? span = lastSpan;
        if (span is null || unixSeconds < span.From || unixSeconds >= span.To)
        {
            ZoneInterval interval = Zone.GetZoneInterval(Instant.FromUnixTimeSeconds(unixSeconds));
            lastSpan = span = new OffsetSpan(
                interval.HasStart ? interval.Start.ToUnixTimeSeconds() : long.MinValue,
                interval.HasEnd ? interval.End.ToUnixTimeSeconds() : long.MaxValue,
                interval.WallOffset.Seconds
            );
        }
        return span.Offset;
    }

    private sealed record OffsetSpan(long From, long To, int Offset);
}
