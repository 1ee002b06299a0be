using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Reads each row's stamp from its columns, and remembers how the rows wrote midnight.</summary>
/// <param name="source">The columns.</param>
/// <param name="order">Of day and month, which it learns as it reads.</param>
/// <param name="site">Chooses among the meanings of a zone's abbreviation.</param>
/// <param name="local">Gives stamps in UTC their offsets.</param>
internal sealed class StampReader(TimeSource source, DateOrder order, DateTimeZone? site, LocalColumn? local)
{
    private const int Day = TimeGrid.SecondsPerDay;

    private readonly int isoColumn = source.Columns.Length == 1 && source.Date.TakesIso ? source.Date.Index : -1;
    private readonly int partsInHour = source.PartsInHour;
    private readonly int firstHour = source.Number?.Counts.Contains(0) == true ? 0 : 1;
    private readonly bool hoursEnd = source.HoursEnd;
    private readonly bool hasFractions = source.Finest.Cells.Any(cell => SubSeconds.In(cell) != 0);
    private bool saw24;
    private bool saw00;
    private StampParts lastShortDate;

    private enum Fault
    {
        None,
        NotATime,
        FarOff,
        Order,
        Zone,
        YearFirst,
    }

    /// <summary>The column that says all there is to a row's time, where it holds ISO 8601; otherwise -1.</summary>
    public int OnlyIsoColumn => local is null && !hasFractions ? isoColumn : -1;

    /// <summary>Whether days have run to 24:00 and had no 00:00.</summary>
    public bool ClosesDaysAt24 => saw24 && !saw00;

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
            if (zone.Kind == TimeKind.Zone && !StampText.TryZone(cells[column], site, out offset))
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

    /// <param name="hour">0 or 24.</param>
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
