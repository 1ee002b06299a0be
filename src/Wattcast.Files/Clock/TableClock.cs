using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>How a table's stamps are to be read, with the user's options taken into account.</summary>
/// <param name="Zone">The clock of stamps that have no offset; null for the site's.</param>
/// <param name="IsCertain">
/// Whether the user or the publisher named that clock, so that the rows cannot overrule it.
/// </param>
/// <param name="SiteZone">For when the user names none.</param>
/// <param name="Stamps">Which end of its interval a stamp marks.</param>
internal sealed record TableClock(DateTimeZone? Zone, bool IsCertain, DateTimeZone? SiteZone, Stamps Stamps)
{
    /// <summary>Whether the last file with such dates had the day first.</summary>
    public bool? DayFirst { get; init; }

    public static TableClock From(ClockHints hints, ReadOptions options) =>
        new(
            options.Clock ?? hints.Clock,
            (options.Clock ?? hints.Clock) is not null,
            hints.SiteZone,
            options.Stamps ?? hints.Stamps ?? Stamps.Start
        );

    /// <summary>Makes this the table's clock, once a file has been read into it.</summary>
    /// <exception cref="WattcastException">An earlier file keeps another.</exception>
    public void ApplyTo(RawTable table)
    {
        if (table.Clock is { } earlier && (earlier.Stamps != Stamps || earlier.Zone?.Id != Zone?.Id))
        {
            throw new WattcastException(
                $"{table.Lines.Files}: the files differ in their clock, or in which end of an interval they stamp. "
                    + "Run wattcast convert on each, and join the results."
            );
        }
        table.Clock = this with
        {
            SiteZone = SiteZone ?? table.Clock?.SiteZone,
            DayFirst = DayFirst ?? table.Clock?.DayFirst,
        };
    }
}
