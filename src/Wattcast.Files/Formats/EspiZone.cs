using NodaTime;

namespace Wattcast.Files;

/// <summary>The zone that a Green Button feed's LocalTimeParameters describe.</summary>
internal static class EspiZone
{
    private const long NoSummerTime = 0xFFFFFFFF;

    // A rule's first hexadecimal digit is its month.
    private const int MonthShift = 28;

    /// <summary>Null if the parameters give no possible offset.</summary>
    /// <param name="parameters">Offsets are in seconds.</param>
    /// <param name="near">Unix seconds of a reading, since zones change their rules.</param>
    public static DateTimeZone? Of(EspiEntry parameters, long near)
    {
        if (!parameters.Codes.TryGetValue("tzOffset", out long standard))
            return null;
        if (standard < Offset.MinValue.Seconds || standard > Offset.MaxValue.Seconds)
            return null;
        long saving = parameters.Codes.GetValueOrDefault("dstOffset");
        long rule = parameters.Codes.GetValueOrDefault("dstStartRule");
        if (saving == 0 || rule == NoSummerTime)
            return DateTimeZone.ForOffset(Offset.FromSeconds((int)standard));

        Instant from = Instant.FromUnixTimeSeconds(near);
        var summers = Zones
            .ByPreference()
            .SelectMany(
                zone => zone.GetZoneIntervals(from, from + Duration.FromDays(366)),
                (zone, interval) => (zone, interval)
            )
            .Where(one => one.interval.HasStart && one.interval.Savings.Seconds == saving)
            .Where(one => one.interval.StandardOffset.Seconds == standard);
        return summers
            .OrderBy(one => one.interval.IsoLocalStart.Month != rule >> MonthShift)
            .Select(one => one.zone)
            .FirstOrDefault();
    }
}
