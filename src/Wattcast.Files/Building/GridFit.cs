using System.Runtime.CompilerServices;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The grid that a series' stamps lie on, and where on it each falls. For one thread.</summary>
internal sealed class GridFit
{
    public const long OffGrid = -1;

    private const int Day = TimeGrid.SecondsPerDay;
    private const int Hour = NodaConstants.SecondsPerHour;

    private readonly ZoneClock clock;
    private readonly long origin;
    private readonly bool byClock;
    private readonly int step;

    // Most times are the last one again or the next, which spares a division.
    private long lastIndex;

    private GridFit(TimeGrid grid, long origin, bool byClock) =>
        (Grid, clock, this.origin, this.byClock, step) = (grid, new(grid.Zone), origin, byClock, grid.StepSeconds);

    public TimeGrid Grid { get; }

    /// <summary>
    /// Whether stamps are 24 hours apart through clock changes, and so were moved to the nearest local midnight.
    /// </summary>
    public bool IsMovedToMidnight => Grid.IsDaily && !byClock;

    /// <summary>The spacing that fits best, and whether it is on the local clock and not in elapsed time.</summary>
    public static (Spacing Spacing, bool ByClock) Measure(ReadOnlySpan<Moment> moments, DateTimeZone zone)
    {
        Spacing elapsed = Spacing.IfEven(moments) ?? Spacing.Of(moments, seconds => seconds);
        if (elapsed.Step <= Hour && (elapsed.Fitting == moments.Length || elapsed.Step <= Hour / 2))
            return (elapsed, false);
        var clock = new ZoneClock(zone);
        Spacing shown = Spacing.Of(moments, clock.Local),
            unskipped = Spacing.Of(moments, clock.Unskipped);
        Spacing local =
            unskipped.Fitting > shown.Fitting || unskipped.Fitting == shown.Fitting && unskipped.Phase == 0
                ? unskipped
                : shown;
        if (local.Step == 0 || Day % local.Step != 0)
            return (elapsed, false);
        // A file that shows no clock change fits both. Steps of some hours from local midnight are likelier to stay
        // with the clock.
        bool winsTie = local.Step == Day || local.Step > Hour && local.Phase == 0 && zone.MinOffset != zone.MaxOffset;
        return local.Fitting > elapsed.Fitting || local.Fitting == elapsed.Fitting && winsTie
            ? (local, true)
            : (elapsed, false);
    }

    /// <summary>The grid starts at the first moment that keeps the spacing.</summary>
    public static GridFit Of(ReadOnlySpan<Moment> moments, Spacing spacing, bool byClock, DateTimeZone zone)
    {
        var clock = new ZoneClock(zone);
        int first = 0;
        while (!Keeps(moments[first].Seconds))
            first++;
        long seconds = moments[first].Seconds;
        Instant start =
            spacing.Step == Day && !byClock
                ? zone.AtStartOfDay(new ClockTime(clock.Local(seconds) + Day / 2).Date).ToInstant()
                : Instant.FromUnixTimeSeconds(seconds);
        var grid = new TimeGrid(start, Duration.FromSeconds(spacing.Step), zone, byClock);
        return new(grid, byClock ? grid.LocalSeconds(0) : seconds, byClock);

        bool Keeps(long time) =>
            byClock ? spacing.Holds(clock.Local(time)) || spacing.Holds(clock.Unskipped(time)) : spacing.Holds(time);
    }

    /// <summary>The interval that starts at a moment, or <see cref="OffGrid"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IndexOf(long seconds) =>
        byClock ? Math.Max(Steps(clock.Local(seconds)), Steps(clock.Unskipped(seconds))) : Steps(seconds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Steps(long time)
    {
        long pastLast = time - origin - lastIndex * step;
        if (pastLast == 0)
            return lastIndex;
        if (pastLast == step)
            return ++lastIndex;
        return Math.DivRem(time - origin, step) is (>= 0 and var index, 0) ? lastIndex = index : OffGrid;
    }
}
