using System.Runtime.CompilerServices;
using NodaTime;
using NodaTime.TimeZones;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Converts between Unix seconds and a zone's clock, quickly while successive times are near each other. For one
/// thread.
/// </summary>
internal sealed class ZoneClock(DateTimeZone zone)
{
    // The span of Unix seconds in which the offset holds, and the offset before it.
    private long start = long.MaxValue;
    private long end;
    private int offset;
    private int offsetBefore;

    public int OffsetAt(long seconds)
    {
        if (seconds < start || seconds >= end)
        {
            ZoneInterval interval = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(seconds));
            start = interval.HasStart ? interval.Start.ToUnixTimeSeconds() : long.MinValue / 2;
            end = interval.HasEnd ? interval.End.ToUnixTimeSeconds() : long.MaxValue / 2;
            offset = interval.WallOffset.Seconds;
            offsetBefore = interval.HasStart ? zone.GetUtcOffset(interval.Start - Duration.Epsilon).Seconds : offset;
        }
        return offset;
    }

    public long Local(long seconds) => seconds + OffsetAt(seconds);

    /// <summary>
    /// Just after clocks go forward, the skipped time that this moment stands in for; otherwise the clock's time.
    /// </summary>
    public long Unskipped(long seconds)
    {
        long local = Local(seconds);
        return seconds - start < offset - offsetBefore ? seconds + offsetBefore : local;
    }

    /// <summary>The moments at which the clock shows a time. A skipped time has none, and is moved forward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Earlier, long Later, bool IsSkipped) Map(long local)
    {
        long guess = local - offset;
        bool isFarFromChange = guess - TimeGrid.SecondsPerDay >= start && guess + TimeGrid.SecondsPerDay < end;
        return isFarFromChange ? (guess, guess, false) : MapNearChange(local);
    }

    private (long Earlier, long Later, bool IsSkipped) MapNearChange(long local)
    {
        ZoneLocalMapping map = zone.MapLocal(Instant.FromUnixTimeSeconds(local).InUtc().LocalDateTime);
        long earlier = local - map.EarlyInterval.WallOffset.Seconds;
        OffsetAt(earlier);
        return (earlier, map.Count == 2 ? local - map.LateInterval.WallOffset.Seconds : earlier, map.Count == 0);
    }
}
