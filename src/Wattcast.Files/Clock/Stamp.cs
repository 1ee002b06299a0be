namespace Wattcast.Files;

/// <summary>A time as a file gives it.</summary>
/// <param name="Clock">Seconds since 1970-01-01T00:00 on the clock that it is written in.</param>
/// <param name="Offset">Seconds by which that clock is ahead of UTC, or one of the constants here.</param>
/// <remarks>
/// Until <see cref="StampColumns.Finish"/>, a date may be a stand-in whose day and month are still open.
/// So a layout may compare stamps and use <see cref="At"/> and <see cref="Period"/>, but not look one up in a calendar.
/// </remarks>
internal readonly record struct Stamp(long Clock, int Offset)
{
    public const int NoOffset = int.MinValue;

    /// <summary>No offset, but a mark such as "DST", which sets one pass of the repeated hour apart.</summary>
    public const int Marked = NoOffset + 1;

    /// <summary>No offset, and the seconds past midnight are the number of an interval in its day.</summary>
    public const int Numbered = NoOffset + 2;

    /// <summary>Both <see cref="Numbered"/> and <see cref="Marked"/>.</summary>
    public const int NumberedAndMarked = NoOffset + 3;

    public bool HasOffset => Offset > NumberedAndMarked;

    public bool IsNumbered => Offset is Numbered or NumberedAndMarked;

    /// <summary>Unix seconds, with a stamp that has no offset taken as UTC.</summary>
    public long Seconds => HasOffset ? Clock - Offset : Clock;

    public int SecondOfDay => (int)(Clock % 86_400 + 86_400) % 86_400;

    /// <summary>On this date, when the clock shows so many seconds past midnight.</summary>
    public Stamp At(int seconds) => this with { Clock = Clock + seconds };

    /// <summary>
    /// This date's interval with a number from 1. <see cref="StampColumns.Finish"/> works out how long one is.
    /// </summary>
    public Stamp Period(int number) => new(Clock + number, Offset == Marked ? NumberedAndMarked : Numbered);
}
