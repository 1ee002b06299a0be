using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// The column or columns that give one file's times: finds them, reads each row's stamp, and settles what the rows left
/// open.
/// </summary>
internal sealed class StampColumns
{
    private const int Day = TimeGrid.SecondsPerDay;
    private const int MostSampled = 600;

    private readonly TimeSource source;
    private readonly ReadOptions options;
    private readonly ClockHints hints;
    private readonly DateOrder order;
    private readonly int isoColumn,
        partsInHour,
        firstHour;
    private readonly bool hasEndColumn,
        hoursEnd;
    private readonly LocalColumn? local;
    private readonly bool hasFractions;
    private bool saw24,
        saw00;
    private StampParts lastShortDate;

    private StampColumns(TimeSource source, TimeColumn[] all, ReadOptions options, ClockHints hints)
    {
        (this.source, this.options, this.hints, order) = (source, options, hints, new(options.DayFirst));
        isoColumn = source.Columns.Length == 1 && source.Date.TakesIso ? source.Date.Index : -1;
        partsInHour = source.Part is { Words.IsMinute: false } part ? part.Counts.Max() : 0;
        firstHour = source.Number?.Counts.Contains(0) == true ? 0 : 1;
        hoursEnd = source is { Number.Words.IsEnd: true, Part.Words.IsMinute: true };
        hasEndColumn =
            !source.SaysEnd
            && all.Except(source.Columns)
                .Any(column => column.Kind is TimeKind.Stamp or TimeKind.Time && column.Words.IsEnd);
        Length = RowLength.Find(source, all, order);
        local = (Site ?? options.Clock) is null ? LocalColumn.Beside(source, all) : null;
        hasFractions = source.Finest.Cells.Any(cell => SubSeconds.In(cell) != 0);
        Columns = [.. all.Where(IsAboutTime).Union(source.Columns).Select(column => column.Index).Order()];
        foreach (string cell in source.Date.Cells)
        {
            if (source.Date.TryRead(cell, out StampParts date))
                order.Learn(date, cell);
        }
    }

    private enum Fault
    {
        None,
        NotATime,
        FarOff,
        Order,
        Zone,
        YearFirst,
    }

    /// <summary>Those that are read, and all others that are known to hold times.</summary>
    public IReadOnlyList<int> Columns { get; }

    /// <summary>
    /// Whether rows have no time of day. <see cref="Stamp.At"/> and <see cref="Stamp.Period"/> add one.
    /// </summary>
    public bool IsDateOnly => source.IsDateOnly;

    /// <summary>Null if the rows give no end.</summary>
    public RowLength? Length { get; }

    /// <summary>The column that says all there is to a row's time, where it holds ISO 8601; otherwise -1.</summary>
    public int OnlyIsoColumn => local is null && Length is null && !hasFractions ? isoColumn : -1;

    private DateTimeZone? Site => options.Zone ?? hints.SiteZone;

    /// <summary>Null if no column holds times, or none has the name that the user gave.</summary>
    public static StampColumns? Find(
        string[] header,
        IReadOnlyList<string[]> dataRows,
        ReadOptions options,
        ClockHints hints
    )
    {
        string[] chosen =
            options.Time is not { } time ? []
            : header.Contains(time.Trim(), StringComparer.OrdinalIgnoreCase) ? [time.Trim()]
            : time.Split(',', StringSplitOptions.TrimEntries);
        string[][] rows = [.. dataRows.Take(MostSampled)];
        string Cell(string[] row, int column) => column < row.Length ? row[column] : "";
        bool IsChosen(string heading) => chosen.Contains(heading, StringComparer.OrdinalIgnoreCase);
        TimeColumn[] columns =
        [
            .. header.Select(
                (heading, index) =>
                    new TimeColumn(
                        index,
                        heading,
                        [.. rows.Select(row => Cell(row, index)).Where(cell => cell != "" && cell != heading)],
                        options.Zone ?? hints.SiteZone,
                        IsChosen(heading)
                    )
            ),
        ];

        var sources = TimeSource
            .All(columns)
            .Where(source => source.Columns.Count(column => IsChosen(column.Heading)) >= chosen.Length)
            .Select(source =>
                (
                    Source: source,
                    Times: rows.DistinctBy(row =>
                            string.Join('|', source.Columns.Select(column => Cell(row, column.Index)))
                        )
                        .Count()
                )
            )
            .ToList();
        int most = sources.Select(each => each.Times).DefaultIfEmpty().Max();
        TimeSource? best = sources
            .OrderBy(each => each.Source.Date.Words.IsHousekeeping)
            .ThenBy(each => each.Times * 3 < most * 2)
            .ThenBy(each => each.Source.IsDateOnly)
            .ThenBy(each => each.Source.SaysEnd || each.Source.Date.Words.IsEnd)
            .ThenBy(each => each.Source.ClockDoubt)
            .Select(each => each.Source)
            .FirstOrDefault();
        // A column that is named for it is taken whatever it holds, so that the error can point at a cell.
        best ??= Array.Find(columns, column =>
            column.Heading.Equals(options.Time?.Trim() ?? "time", StringComparison.OrdinalIgnoreCase)
            && (chosen.Length > 0 || column.Kind != TimeKind.Time)
        )
            is { } named
            ? new(named)
            : null;
        return best is null ? null : new(best, columns, options, hints);
    }

    /// <summary>Whether a text is a date, a time of day, both, or a range of them. A bare number is not.</summary>
    public static bool LooksLikeTime(string text) =>
        !text.All(char.IsAsciiDigit)
        && (StampText.TryParse(text, new(), out _) || StampText.TryParse(text, new(DashIsRange: true), out _));

    /// <summary>Whether a text is a date, with or without a time. A bare number is not.</summary>
    public static bool LooksLikeDate(string text) =>
        !text.All(char.IsAsciiDigit) && StampText.TryParse(text, new(), out StampParts parts) && parts.Year > 0;

    public bool TryRead(CellReader cells, out Stamp stamp)
    {
        if (!TryIso(cells, out stamp) && Read(cells, out stamp, out _) != Fault.None)
            return false;
        if (local is not null)
            stamp = local.Localise(stamp, cells);
        return true;
    }

    /// <summary>The part of a second that rounding took off the current row's stamp.</summary>
    public double Fraction(CellReader cells) => hasFractions ? SubSeconds.In(cells[source.Finest.Index]) : 0;

    /// <summary>Why the current row's time was not read, and the cure.</summary>
    public string Explain(CellReader cells)
    {
        Fault fault = Read(cells, out _, out int column);
        string text = Wording.Quote(cells[column]);
        return fault switch
        {
            _ when cells[column].IsEmpty => "the row has no time. Fill it in, or delete the row.",
            Fault.FarOff => FormattableString.Invariant($"{text} is far outside the years {Limits.FirstYear} to ")
                + FormattableString.Invariant($"{Limits.LastYear}. Correct it, or delete the row."),
            Fault.Order => $"{text} is no date with the {(order.DayFirst == true ? "day" : "month")} first"
                + (
                    order.IsGiven
                        ? $". Correct it, or use {(order.DayFirst == true ? "--month-first" : "--day-first")}."
                        : $", which is this file's order, {order.Reason}. Write all dates in one way."
                ),
            Fault.Zone => $"{text} names a zone that is not known, or that has several meanings. "
                + "Say where the site is with --zone.",
            Fault.YearFirst => $"{text} may have its year first or last. Write years with four digits.",
            _ => $"{text} is not a time. Write it like 2025-06-04T14:00+02:00, 2025-06-04 14:00 or 2025-06-04.",
        };
    }

    /// <summary>Call it once, after the file's last row is in the table and before the next file is started.</summary>
    /// <param name="table">With the file's rows.</param>
    /// <param name="signs">Null for weather, whose stamps are moments.</param>
    /// <exception cref="WattcastException">The file leaves something open that an option must settle.</exception>
    public void Finish(RawTable table, TableSigns? signs = null)
    {
        DateTimeZone? named = source
            .Columns.Select(column => ZoneNames.InHeading(column.Heading, Site))
            .FirstOrDefault(zone => zone is not null);
        TableClock clock = TableClock.From(hints, options);
        clock = clock with { Zone = options.Clock ?? named ?? hints.Clock };
        table.Decide("time", $"From {Wording.List([.. source.Columns.Select(column => column.Heading)])}.");

        order.Settle(table, table.Clock?.DayFirst ?? hints.DayFirst, Site);
        if (order.Reason is not null)
            table.Decide("dates", $"The {(order.DayFirst == true ? "day" : "month")} comes first, {order.Reason}.");

        Stamps? said =
            source.SaysEnd ? Stamps.End
            : source.Finest.Words.IsStart ? Stamps.Start
            : null;
        string? numbered = NumberedPeriods.Settle(
            table,
            clock.Zone ?? Site,
            partsInHour > 0 ? null : source.Number?.Words,
            options.Stamps ?? said
        );
        if (signs is { IsOwn: false } && !(options.Step < Duration.FromDays(1)))
            LateMidnights.Rewrite(table);
        if (numbered is not null)
            table.Decide("stamps", numbered);
        Stamps? stamps = numbered is not null ? Stamps.Start : WhichEnd(table, said);
        clock = clock with { Stamps = stamps ?? Stamps.Start, DayFirst = order.DayFirst };
        if (stamps is null && signs is not null && !IsDateOnly)
            clock = new StampEnds(table, signs, options).Weigh(clock, source.Finest.Heading);
        else if (stamps is null)
            StampEnds.Tell(table, Stamps.Start, "since nothing says otherwise");
        clock.ApplyTo(table);
    }

    /// <summary>Null unless the user, the heading, the way of writing or the publisher settles it.</summary>
    private Stamps? WhichEnd(RawTable table, Stamps? said)
    {
        if (source.IsRange || hasEndColumn && options.Time is null)
        {
            table.Decide("stamps", "Each row gives the start and the end of its interval, and the start was used.");
            return Stamps.Start;
        }
        string? sign = null;
        if ((options.Stamps ?? said) != Stamps.Start)
        {
            foreach (RawSeries series in table.Latest)
                sign = EndSigns.Rewrite(series, table.Lines.FirstOfFile) ?? sign;
        }
        sign ??= saw24 && !saw00 && !IsDateOnly ? "days run to 24:00 and have no 00:00" : null;
        (Stamps? stamps, string why) =
            options.Stamps is not null ? (options.Stamps, "as --stamps says")
            : said is not null && !hoursEnd ? (said, $"as the heading {Wording.Quote(source.Finest.Heading)} says")
            : sign is not null ? (Stamps.End, $"since {sign}")
            : (hints.Stamps, "as is this publisher's way");
        if (stamps is { } known)
            StampEnds.Tell(table, known, why, isGiven: options.Stamps is not null);
        return stamps;
    }

    private static bool IsAboutTime(TimeColumn column) =>
        column.Kind is not (TimeKind.None or TimeKind.Count)
        || column.Kind == TimeKind.Count
            && column.Words is { Words.Length: <= 2 } words
            && (
                words.IsYear
                || words.IsMonth
                || words.IsDay && column.Counts.All(day => day <= 31)
                || words.IsMinute && column.Counts.All(minute => minute <= 60)
                || words.IsHour && column.Counts.All(hour => hour <= 25)
            );

    private bool TryIso(CellReader cells, out Stamp stamp)
    {
        ReadOnlySpan<char> text = cells[isoColumn];
        if (!IsoStamp.TryParse(text, out stamp))
            return false;
        if (IsoStamp.MidnightHour(text, stamp) is { } hour)
            NoteMidnight(hour);
        return true;
    }

    private Fault Read(CellReader cells, out Stamp stamp, out int column)
    {
        stamp = default;
        if (!TryDate(cells, out StampParts date, out column))
            return Fault.NotATime;
        if (date.Year is < Limits.FirstYear or > Limits.LastYear)
            return Fault.FarOff;
        if (date.HasShortYear)
        {
            if (date.Year != lastShortDate.Year && (date.Day, date.Month) == (lastShortDate.Day, lastShortDate.Month))
                return Fault.YearFirst;
            lastShortDate = date;
        }
        long midnight;
        if (!date.IsOrderOpen)
            midnight = DateOrder.Midnight(date.Year, date.Month, date.Day);
        else if (!order.TryMidnight(date, cells, column, out midnight))
            return Fault.Order;

        StampParts time = date;
        if (source.Time is { } times && !(times.TryRead(cells[column = times.Index], out time) && time.Seconds >= 0))
            return Fault.NotATime;
        if (time.IsZoneOpen)
            return Fault.Zone;
        stamp = new(midnight, time.Offset);
        if (source.Zone is { } zone && !stamp.HasOffset && !cells[column = zone.Index].IsEmpty)
        {
            int offset = TimeColumn.TryFlag(cells[column], out bool isSet) && isSet ? Stamp.Marked : stamp.Offset;
            if (zone.Kind == TimeKind.Zone && !StampText.TryZone(cells[column], Site, out offset))
                return Fault.Zone;
            stamp = new(midnight, offset);
        }
        if (source.Number is not null)
            return TryNumber(cells, ref stamp, out column) ? Fault.None : Fault.NotATime;
        if (time.Seconds is 0 or Day)
            NoteMidnight(time.Seconds / 3600);
        stamp = stamp.At(Math.Max(0, time.Seconds));
        return Fault.None;
    }

    public void NoteMidnight(int hour) => (saw24, saw00) = (saw24 || hour == 24, saw00 || hour == 0);

    private bool TryDate(CellReader cells, out StampParts date, out int column)
    {
        column = source.Date.Index;
        if (source is not { Year: { } years, Month: { } months })
            return source.Date.TryRead(cells[column], out date) && date.Year > 0;
        date = new();
        if (
            !TimeColumn.TryCount(cells[column = years.Index], out int year, out _)
            || !TimeColumn.TryCount(cells[column = months.Index], out int month, out _)
                && (month = TimeWords.Month(cells[column])) == 0
            || !TimeColumn.TryCount(cells[column = source.Date.Index], out int day, out _)
        )
        {
            return false;
        }
        date = date with { Year = year < 100 ? year + (year < 70 ? 2000 : 1900) : year, Month = month, Day = day };
        return StampText.IsDate(date.Year, month, day);
    }

    private bool TryNumber(CellReader cells, ref Stamp stamp, out int column)
    {
        int part = 0;
        if (
            !TimeColumn.TryCount(cells[column = source.Number!.Index], out int number, out bool isMarked)
            || source.Part is { } parts && !TimeColumn.TryCount(cells[column = parts.Index], out part, out _)
        )
        {
            return false;
        }
        if (isMarked)
            stamp = stamp with { Offset = Stamp.Marked };
        if (source.Part is null || partsInHour > 0)
        {
            // Hours that are split into numbered parts count from 1, unless the sample shows an hour 0.
            stamp = stamp.Period(partsInHour > 0 ? (number - firstHour) * partsInHour + part : number);
            return partsInHour == 0 || number >= firstHour && part <= partsInHour && number <= 25;
        }
        int seconds = (number - (hoursEnd ? 1 : 0)) * 3600 + part * 60;
        if (seconds is 0 or Day)
            NoteMidnight(seconds / 3600);
        stamp = stamp.At(seconds);
        return part <= 60 && seconds is >= 0 and <= Day;
    }
}
