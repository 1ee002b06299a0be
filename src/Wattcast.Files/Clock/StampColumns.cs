using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The column or columns that give one file's times. It settles what their rows left open.</summary>
internal sealed class StampColumns
{
    private readonly TimeSource source;
    private readonly ReadOptions options;
    private readonly ClockHints hints;
    private readonly DateOrder order;
    private readonly bool hasEndColumn;

    private StampColumns(TimeSource source, TimeColumn[] all, ReadOptions options, ClockHints hints)
    {
        (this.source, this.options, this.hints) = (source, options, hints);
        order = new(options.DayFirst);
        hasEndColumn =
            !source.SaysEnd
            && all.Except(source.Columns)
                .Any(column => column.Kind is TimeKind.Stamp or TimeKind.Time && column.Words.IsEnd);
        Length = RowLength.Find(source, all, order);
        Reader = new(source, order, Site, (Site ?? options.Clock) is null ? LocalColumn.Beside(source, all) : null);
        Columns = [.. all.Where(TimeSearch.IsAboutTime).Union(source.Columns).Select(column => column.Index).Order()];
        foreach (string cell in source.Date.Cells)
        {
            if (source.Date.TryRead(cell, out StampParts date))
                order.Learn(date, cell);
        }
    }

    public StampReader Reader { get; }

    /// <summary>Those that are read, and all others that are known to hold times.</summary>
    public IReadOnlyList<int> Columns { get; }

    /// <summary>
    /// Whether rows have no time of day. <see cref="Stamp.At"/> and <see cref="Stamp.Period"/> add one.
    /// </summary>
    public bool IsDateOnly => source.IsDateOnly;

    /// <summary>Null if the rows give no end.</summary>
    public RowLength? Length { get; }

    private DateTimeZone? Site => options.Zone ?? hints.SiteZone;

    /// <summary>Null if no column holds times, or none has the name that the user gave.</summary>
    public static StampColumns? Find(
        string[] header,
        IReadOnlyList<string[]> dataRows,
        ReadOptions options,
        ClockHints hints
    )
    {
        var search = new TimeSearch(header, dataRows, options.Time, options.Zone ?? hints.SiteZone);
        return search.Best() is { } best ? new(best, search.Columns, options, hints) : null;
    }

    /// <summary>Whether a text is a date, a time of day, both, or a range of them. A bare number is not.</summary>
    public static bool LooksLikeTime(string text) =>
        !text.All(char.IsAsciiDigit)
        && (StampText.TryParse(text, new(), out _) || StampText.TryParse(text, new(DashIsRange: true), out _));

    /// <summary>Whether a text is a date, with or without a time. A bare number is not.</summary>
    public static bool LooksLikeDate(string text) =>
        !text.All(char.IsAsciiDigit) && StampText.TryParse(text, new(), out StampParts parts) && parts.Year > 0;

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
            source.PartsInHour > 0 ? null : source.Number?.Words,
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
        sign ??= Reader.ClosesDaysAt24 && !IsDateOnly ? "days run to 24:00 and have no 00:00" : null;
        (Stamps? stamps, string why) =
            options.Stamps is not null ? (options.Stamps, "as --stamps says")
            : said is not null && !source.HoursEnd
                ? (said, $"as the heading {Wording.Quote(source.Finest.Heading)} says")
            : sign is not null ? (Stamps.End, $"since {sign}")
            : (hints.Stamps, "as is this publisher's way");
        if (stamps is { } known)
            StampEnds.Tell(table, known, why, isGiven: options.Stamps is not null);
        return stamps;
    }
}
