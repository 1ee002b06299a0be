using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Local times beside a column in UTC. Together they give each stamp its offset, and so the zone.</summary>
internal sealed class LocalColumn(TimeColumn column)
{
    private const int Day = TimeGrid.SecondsPerDay;
    private const int Hour = NodaConstants.SecondsPerHour;

    // Times of day give an offset only up to a whole day, so it is taken from -11 hours to +13.
    private const int MostBehind = 11 * Hour;

    /// <summary>Null unless the times are headed as UTC, and another column keeps whole half hours from them.</summary>
    public static LocalColumn? Beside(TimeSource utc, TimeColumn[] all)
    {
        if (utc.Columns.Length > 1 || ZoneNames.InHeading(utc.Date.Heading, null)?.MaxOffset != Offset.Zero)
            return null;
        TimeColumn? local = Array.Find(all, other =>
            other is { Kind: TimeKind.Stamp, HasOffsets: false, Words: { IsHousekeeping: false, IsUtc: false } }
            && other.Words.IsEnd == utc.Date.Words.IsEnd
            && KeepsAnOffset(other, utc.Date)
        );
        return local is null ? null : new(local);
    }

    /// <summary>The same moment on the local clock.</summary>
    public Stamp Localise(Stamp utc, CellReader cells)
    {
        if (utc.HasOffset && utc.Offset != 0 || !column.TryRead(cells[column.Index], out StampParts local))
            return utc;
        int offset = Ahead(local.Seconds, utc.SecondOfDay);
        return new(utc.Clock + offset, offset);
    }

    private static bool KeepsAnOffset(TimeColumn local, TimeColumn utc)
    {
        int[] offsets = [.. SecondsIn(local).Zip(SecondsIn(utc), Ahead).Distinct()];
        return offsets.Length <= 2 && offsets.All(offset => offset % (Hour / 2) == 0);
    }

    private static IEnumerable<int> SecondsIn(TimeColumn times) =>
        times.Cells.Select(cell => times.TryRead(cell, out StampParts parts) ? parts.Seconds : 0);

    private static int Ahead(int local, int utc) =>
        (Math.Max(0, local) - Math.Max(0, utc) + Day + MostBehind) % Day - MostBehind;
}
