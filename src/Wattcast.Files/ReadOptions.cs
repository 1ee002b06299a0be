using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Which end of its interval a time stamp marks.</summary>
public enum Stamps
{
    /// <summary>The reading stamped 14:00 covers the interval from 14:00.</summary>
    Start,

    /// <summary>The reading stamped 14:00 covers the interval up to 14:00.</summary>
    End,
}

/// <summary>What sets off the decimals of a number. The other mark may set off thousands.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>Settles what a file leaves open. Whatever is null is worked out from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>Where the site is, and the clock of stamps that have no offset.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>The column, or the series of a long table, to use; "all" takes every one.</summary>
    public string? Load { get; init; }

    /// <summary>Opens the bytes in place of a file, whose path is then only a name for messages.</summary>
    internal Func<Stream>? Content { get; init; }

    /// <summary>The column of time stamps.</summary>
    public string? Time { get; init; }

    /// <summary>The unit, for a file that names none.</summary>
    public LoadUnit? Unit { get; init; }

    /// <summary>The decimal mark, for a file whose numbers are all like 1.234.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>
    /// A longer step to resample to: power is averaged and energy is added. A day means a local calendar day.
    /// </summary>
    public Duration? Step { get; init; }

    /// <summary>The columns that are known ahead of time. By default, those named as weather or holiday.</summary>
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>Which end of its interval a stamp marks. By default, what the file shows, or else the start.</summary>
    public Stamps? Stamps { get; init; }

    /// <summary>Whether 03/04/2025 is 3 April and not March 4.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>
    /// The clock of stamps that have no offset, where it is not the site's: UTC, say, or standard time all year.
    /// </summary>
    public DateTimeZone? Clock { get; init; }

    /// <summary>The column that says which meter a row is about.</summary>
    public string? Meter { get; init; }

    /// <summary>Columns whose sum is the load, such as the legs of one supply.</summary>
    public IReadOnlyList<string>? Add { get; init; }

    /// <summary>The year of the first row, for dates that have none.</summary>
    public int? Year { get; init; }

    /// <summary>The encoding of a text file, by name or code page, such as "windows-1251" or "932".</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether the rows may be any slice of a series, so that their span says nothing of the stamps.</summary>
    internal bool IsSlice { get; init; }

    /// <summary>The step for a log of changes, where <see cref="Step"/> gives none.</summary>
    internal Duration? LogStep { get; init; }

    /// <summary>At 1, all is read on the caller's thread.</summary>
    internal int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>False reads every row the general way, which the quick way is tested against.</summary>
    internal bool ReadsAhead { get; init; } = true;

    /// <summary>Opens the file named "-".</summary>
    internal Func<Stream>? StandardInput { get; init; }

    /// <summary>Columns that are taken as inputs too, if the file has them.</summary>
    internal IReadOnlyList<string> ExtraInputs { get; init; } = [];
}
