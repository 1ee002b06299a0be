using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>An event as it was typed. A time without an offset is on the site's clock.</summary>
internal sealed partial record EventWindow(string Text, EventWindow.Edge From, EventWindow.Edge Until)
{
    private const string Example = "2025-06-04T14:00/2025-06-04T17:00";

    /// <exception cref="OptionException">It is not START/END, or it ends before it starts.</exception>
    public static EventWindow Parse(string text)
    {
        if (
            text.Split('/') is not [var first, var second]
            || ParseEdge(first) is not { } from
            || ParseEdge(second) is not { } until
        )
            throw new OptionException($"\"{text}\" is not an event. Give its start and its end, such as {Example}.");
        var window = new EventWindow(text, from, until);
        return from.Offset == until.Offset && until.Time <= from.Time ? throw window.Reversed() : window;
    }

    /// <summary>The intervals of each event, earliest first.</summary>
    /// <exception cref="WattcastException">Events overlap, or one does not fit the readings.</exception>
    public static Stretch[] Locate(IEnumerable<EventWindow> events, LoadSeries load)
    {
        (string Text, Stretch Span)[] all =
        [
            .. events.Select(one => (one.Text, Span: one.Locate(load))).OrderBy(one => one.Span.Start),
        ];
        foreach (var (earlier, later) in all.Zip(all.Skip(1)))
        {
            if (later.Span.Start < earlier.Span.End)
                throw new OptionException(
                    $"The events {earlier.Text} and {later.Text} overlap. Give them as one event."
                );
        }
        return [.. all.Select(one => one.Span)];
    }

    /// <summary>Reads a time such as 2025-06-04T14:00, with or without an offset. Null if it is none.</summary>
    public static Edge? ParseEdge(string text)
    {
        GroupCollection parts = EdgePattern().Match(text.Trim()).Groups;
        string time = $"{parts[1]}T{parts[2]}{(parts[3].Success ? parts[3].Value : ":00")}";
        if (LocalDateTimePattern.GeneralIso.Parse(time) is not { Success: true, Value: { Year: > 1 and < 9990 } local })
            return null;
        if (!parts[4].Success)
            return new(local, null);
        return OffsetPattern.GeneralInvariantWithZ.Parse(parts[4].Value) is { Success: true } offset
            ? new(local, offset.Value)
            : null;
    }

    [GeneratedRegex("^([0-9-]{10})[T ]([0-9]{2}:[0-9]{2})(:[0-9]{2})?(Z|[+-][0-9:]{2,5})?$")]
    private static partial Regex EdgePattern();

    private Stretch Locate(LoadSeries load)
    {
        TimeGrid grid = load.Grid;
        (Instant from, Instant until) = (Resolve(From, grid.Zone), Resolve(Until, grid.Zone));
        if (until <= from)
            throw Reversed();
        if (until.InZone(grid.Zone).LocalDateTime > from.InZone(grid.Zone).LocalDateTime.PlusDays(1))
            throw new OptionException($"The event {Text} is longer than a day. Give an --event for each day.");
        if (from <= grid[0] || until > grid[load.Count])
        {
            throw new WattcastException(
                $"The event {Text} is not inside the readings of \"{load.Name}\", which run from "
                    + $"{TimeText.Short(grid.Zoned(0))} to "
                    + $"{TimeText.Short(grid.Zoned(load.Count))}. Give readings of it and of the weeks before."
            );
        }
        var span = new Stretch(grid.IndexOf(from), grid.IndexFrom(until));
        return grid[span.Start] == from && grid[span.End] == until
            ? span
            : throw new WattcastException(
                $"The event {Text} cuts through readings of \"{load.Name}\", which are "
                    + $"{TimeText.Length(grid.Step)} apart. Give whole intervals, "
                    + $"such as {TimeText.Short(grid.Zoned(span.Start))} to {TimeText.Short(grid.Zoned(span.End))}."
            );
    }

    private Instant Resolve(Edge edge, DateTimeZone zone) =>
        edge.Offset is { } offset ? edge.Time.WithOffset(offset).ToInstant()
        : zone.MapLocal(edge.Time) is { Count: 1 } mapping ? mapping.Single().ToInstant()
        : throw new OptionException(
            $"The event {Text} has a time that the clocks of {zone.Id} skip or repeat. Add its offset, such as +01:00."
        );

    private OptionException Reversed() =>
        new($"The event {Text} does not end after it starts. Give the start first, as in {Example}.");

    internal readonly record struct Edge(LocalDateTime Time, Offset? Offset);
}
