using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Takes the electricity delivered to each usage point of a Green Button feed.</summary>
internal sealed class GreenButton(EspiFeed feed, ILookup<string?, EspiEntry> entries, RawTable table)
{
    private const int WattHours = 72,
        Watts = 38,
        Delivered = 1,
        Net = 4,
        Hour = NodaConstants.SecondsPerHour;
    private const int MostResources = 2000;

    public static void Read(EspiFeed feed, ReadOptions options, RawTable table, CancellationToken cancellationToken)
    {
        List<EspiEntry> all = feed.Entries(cancellationToken);
        if (all.Count(entry => entry.Kind is "MeterReading" or "UsagePoint" or "ReadingType") > MostResources)
            throw new WattcastException(
                $"{feed.Name} is over the limit of "
                    + $"{Wording.Count(MostResources, "meter entry", "meter entries")}. Split it."
            );
        table.Lines.StartFile(feed.Name);
        var file = new GreenButton(feed, all.ToLookup(entry => entry.Kind), table);
        Channel[] channels =
        [
            .. all.Where(entry => entry.Readings.Count > 0)
                .GroupBy(block => file.Owner("MeterReading", block))
                .Select(blocks => file.Describe(blocks.Key, [.. blocks.SelectMany(block => block.Readings)])),
        ];
        var points = channels.Where(channel => channel.IsLoad).GroupBy(channel => channel.Point).ToList();
        if (points.Count == 0 && !feed.IsMember)
            throw new WattcastException(
                $"{feed.Name} has no readings of electricity delivered, in Wh or W. Download the electricity usage."
            );

        if (points.Count > 0 && all.Find(entry => entry.Kind == "LocalTimeParameters") is { } local)
            table.DescribedZone ??= EspiZone.Of(local, points[0].First().Readings[0].Start);

        int used = 0;
        foreach (var (index, point) in points.Index())
        {
            string id = point.Key?.Self.Split('/')[^1] is { Length: > 0 } own ? own : Wording.Number(index + 1);
            Channel[] best = [.. point.GroupBy(channel => channel.Rank).MinBy(same => same.Key)!];
            used += best.Length;
            if (RecordFormats.Wanted(points.Count == 1 && !feed.IsMember ? "load" : id, options, table) is { } series)
                Array.ForEach(best, channel => file.Add(channel, series));
        }
        table.Decide("layout", "Green Button: a series for each usage point, with starts in Unix seconds.");
        if (used < channels.Length)
            table.Decide(
                "load",
                $"Left out {Wording.Count(channels.Length - used, "set")} of readings: export, gas, "
                    + "demand or longer intervals."
            );
    }

    private EspiEntry? Owner(string kind, EspiEntry? owned) =>
        entries[kind].FirstOrDefault(owner => owned is not null && owner.Owns(owned)) ?? Only(kind);

    private EspiEntry? Only(string kind) =>
        entries[kind].Skip(1).Any()
            ? throw new WattcastException(
                $"{feed.Name} does not link its readings to one {kind}. Download one meter at a time, or as CSV."
            )
            : entries[kind].FirstOrDefault();

    private Channel Describe(EspiEntry? meter, EspiReading[] readings)
    {
        EspiEntry type = entries["ReadingType"].FirstOrDefault(type => meter?.Owns(type) == true)
            ?? Only("ReadingType")
            ?? throw new WattcastException(
                $"{feed.Name} has no ReadingType, so its unit is unknown. Download the file again, or as CSV."
            );
        return new(Owner("UsagePoint", meter), type.Codes, readings);
    }

    private void Add(Channel channel, RawSeries series)
    {
        EspiReading[] readings = channel.Readings;
        var unit = LoadUnit.Parse(channel.Code("uom") == Watts ? "W" : "Wh");
        long power = channel.Code("powerOfTenMultiplier");
        if (power is < -12 or > 12 || (series.Unit ??= unit) != unit)
            throw new WattcastException(
                $"{feed.Name}: the unit is unknown, or differs from that of another file. "
                    + "Download the span as one file."
            );
        if (
            channel.IsRegister
            && readings.Length > 2
            && readings.Zip(readings.Skip(1)).All(pair => pair.First.Value <= pair.Second.Value)
        )
            throw new WattcastException(
                $"{feed.Name} holds a meter's running total. Download the interval usage instead."
            );
        if (channel.Code("flowDirection") == Net)
            table.Note(
                new(
                    NoticeKind.Assumed,
                    "net_readings_only",
                    $"{feed.Name} gives only net readings: what was delivered, less what was sent to the grid.",
                    [("file", feed.Name)]
                )
            );
        if (readings.Count(reading => reading.Seconds > 1.5 * channel.Seconds) is > 0 and int longer)
            table.Note(
                new(
                    NoticeKind.Gap,
                    "readings_too_long",
                    $"{feed.Name} has {Wording.Count(longer, "reading")} longer than the rest. Check them.",
                    [("file", feed.Name), ("count", longer)],
                    isWarning: true
                )
            );

        SeparateAutumnHours(readings);
        double scale = NumberText.PowersOfTen[(int)Math.Abs(power)];
        foreach (EspiReading reading in readings)
            series.Add(
                new(reading.Start, 0),
                table.Lines.Number(reading.Line),
                power < 0 ? reading.Value / scale : reading.Value * scale
            );
    }

    /// <summary>
    /// Some utilities give both passes of the repeated hour the same start, and leave the next hour empty.
    /// </summary>
    private void SeparateAutumnHours(EspiReading[] readings)
    {
        HashSet<long> starts = [.. readings.Select(reading => reading.Start)],
            seen = [];
        foreach (ref EspiReading reading in readings.AsSpan())
        {
            if (
                !seen.Add(reading.Start)
                && reading.Seconds <= Hour
                && !starts.Contains(reading.Start + Hour)
                && Instant.FromUnixTimeSeconds(reading.Start).InUtc().Date
                    is { DayOfWeek: IsoDayOfWeek.Sunday }
                        and ({ Month: 10, Day: >= 25 } or { Month: 11, Day: <= 7 })
            )
            {
                reading.Start += Hour;
                table.Note(
                    new(
                        NoticeKind.Assumed,
                        "repeated_hour_shifted",
                        "Where clocks go back, two hours have the same start. The second was taken as the next hour."
                    )
                );
            }
        }
    }

    private sealed record Channel(EspiEntry? Point, Dictionary<string, long> Type, EspiReading[] Readings)
    {
        public long Seconds { get; } = Readings.CountBy(reading => reading.Seconds).MaxBy(count => count.Value).Key;

        public bool IsLoad =>
            Point?.Codes.GetValueOrDefault("kind") is null or 0
            && Code("uom") is WattHours or Watts
            && Code("flowDirection") is 0 or Delivered or Net;

        /// <summary>ESPI's bulk, continuous, cumulative and summation readings.</summary>
        public bool IsRegister => Code("accumulationBehaviour") is 1 or 2 or 3 or 9;

        /// <summary>Of a usage point's channels, the least is the load.</summary>
        public (bool, bool, long, bool) Rank =>
            (IsRegister, Code("flowDirection") == Net, Seconds, Code("uom") == Watts);

        public long Code(string name) => Type.GetValueOrDefault(name);
    }
}
