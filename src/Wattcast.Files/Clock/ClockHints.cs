using NodaTime;

namespace Wattcast.Files;

/// <summary>What is known of a publisher's times. The user's options win over all of it.</summary>
internal sealed record ClockHints
{
    public static ClockHints None { get; } = new();

    /// <summary>
    /// The clock of stamps that have no offset, if it need not be the site's: a zone, or a fixed offset.
    /// </summary>
    public DateTimeZone? Clock { get; init; }

    /// <summary>Where the site is, if the user does not say.</summary>
    public DateTimeZone? SiteZone { get; init; }

    public Stamps? Stamps { get; init; }

    /// <summary>Used only where the dates leave it open, since a spreadsheet may have turned them round.</summary>
    public bool? DayFirst { get; init; }
}
