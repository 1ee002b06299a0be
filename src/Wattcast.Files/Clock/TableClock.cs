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

    /// <summary>The heading of the times, if their span settled the stamps. A later file may overturn that.</summary>
    public string? WeighedHeading { get; init; }

    /// <summary>How many more of those series spanned their days as ends do than as starts do.</summary>
    public int EndVotes { get; init; }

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
        bool overturns = WeighedHeading is not null && WeighedHeading == table.Clock?.WeighedHeading;
        if (table.Clock is { } earlier && (earlier.Stamps != Stamps && !overturns || earlier.Zone?.Id != Zone?.Id))
        {
            throw new WattcastException(
                $"{table.Lines.Files}: the files differ in their clock, or in which end of an interval they stamp. "
                    + "Run wattcast convert on each, and join the results."
            );
        }
        table.Clock = this with
        {
            SiteZone = SiteZone ?? table.Clock?.SiteZone,
            // Once files of two kinds agree, a third cannot change how both are read.
            WeighedHeading = table.Clock is null || overturns ? WeighedHeading : null,
            DayFirst = DayFirst ?? table.Clock?.DayFirst,
        };
    }
}
