using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// The columns of a table with a row for each day, and the second of the day at which each one's interval starts.
/// </summary>
internal sealed partial record DaySlots(int[] Columns, int[] Starts, int Step, bool AreNumbered)
{
    private const int Day = TimeGrid.SecondsPerDay;
    private const int Hour = NodaConstants.SecondsPerHour;
    private const int Fewest = 12;

    private static readonly WordList SlotWords = new(
        """
        h he hb hr hour hours hour_ending hh p sp period interval int slot v val value kw kwh mw mwh q qh t stunde
        heure ora hora uur 時
        """
    );

    // Numbered columns of these are meters, however many there are.
    private static readonly WordList MeterWords = new("m mt meter* circuit channel ch sensor house home unit column");

    /// <summary>Whether the headings have a word that is not known to mean a time.</summary>
    public bool IsGuessed { get; private init; }

    /// <summary>Null if the columns are not the times of a day.</summary>
    public static DaySlots? Find(TableHead head, ReadOptions options)
    {
        int[] numeric =
        [
            .. Enumerable
                .Range(0, head.Names.Length)
                .Where(column =>
                    !new Label(head.Names[column]).Has(Words.Status)
                        && !head.Cells(column).Any(cell => cell.Length > 0 && char.IsLetter(cell[0]))
                    || head.Cells(column).Any(cell => TableHead.StartsWithDigit(cell))
                ),
        ];
        if (numeric.Length < Fewest)
            return null;
        return ByClock(head.Names, numeric, options)
            ?? ByNumber(head.Names, numeric, stem => new Label(stem).Without(SlotWords) == "")
            ?? ByAnyName(head, numeric, options);
    }

    // A day's worth of columns numbered under one name, in rows that have only a date.
    private static DaySlots? ByAnyName(TableHead head, int[] numeric, ReadOptions options)
    {
        string stem = numeric.CountBy(column => Stem(head.Names[column])).MaxBy(count => count.Value).Key;
        var name = new Label(stem);
        bool isAskedFor =
            "all".Equals(options.Load, StringComparison.OrdinalIgnoreCase)
            || head.Names.Contains(options.Load, StringComparer.OrdinalIgnoreCase)
            || options.Add is not null;
        if (isAskedFor || name.Has(MeterWords) || name.Has(Words.Identity))
            return null;
        if (ByNumber(head.Names, numeric, other => other == stem) is not { } slots)
            return null;
        int[] others = [.. Enumerable.Range(0, head.Names.Length).Except(slots.Columns)];
        bool hasTimes = others.Any(column =>
            new TimeWords(head.Names[column]) is { IsHour: true } or { IsPeriod: true }
            || head.Cells(column)
                .Any(cell => StampText.TryParse(cell, new(), out StampParts parts) && parts.Seconds > 0)
        );
        bool hasDates = others.Any(column => head.Cells(column).Any(cell => StampText.TryParse(cell, new(), out _)));
        return hasDates && !hasTimes ? slots with { IsGuessed = true } : null;
    }

    private static string Stem(string heading) => string.Concat(heading.Where(letter => !char.IsAsciiDigit(letter)));

    private static DaySlots? ByClock(string[] names, int[] numeric, ReadOptions options)
    {
        var found = numeric
            .Select(column => (Column: column, Match: ClockTime().Match(names[column])))
            .Where(slot => slot.Match.Success)
            .ToArray();
        if (found.Length < Fewest)
            return null;
        if (Seconds(found[1].Match) > Seconds(found[2].Match) && Seconds(found[^2].Match) > Seconds(found[^1].Match))
            Array.Reverse(found);
        int[] times = [.. found.Select(slot => Seconds(slot.Match))];
        int step = times
            .Zip(times.Skip(1), (one, next) => next - one)
            .CountBy(gap => gap)
            .MaxBy(count => count.Value)
            .Key;
        if (step <= 0)
            return null;
        bool ranges = found.All(slot => slot.Match.NextMatch().Success);
        bool ends = !ranges && times[0] > 0 && times[^1] % Day == 0;
        if (ends)
            times[^1] = Day;
        // Told that stamps mark ends, the builder moves them back itself.
        int shift = ends && options.Stamps is null ? step : 0;
        return new([.. found.Select(slot => slot.Column)], [.. times.Select(time => time - shift)], step, false);
    }

    private static int Seconds(Match time)
    {
        int hour = int.Parse(time.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        if (time.Groups[3].Success)
            hour = hour % 12 + (time.Groups[3].Value is "p" or "P" ? 12 : 0);
        return hour * Hour
            + (time.Groups[2].Success ? 60 * int.Parse(time.Groups[2].ValueSpan, CultureInfo.InvariantCulture) : 0);
    }

    private static DaySlots? ByNumber(string[] names, int[] numeric, Predicate<string> isSlotName)
    {
        var found = numeric
            .Select(column => (Column: column, Match: Numbered().Match(names[column])))
            .Where(slot => slot.Match.Success && isSlotName(Stem(names[slot.Column])))
            .Select(slot =>
                (slot.Column, Number: int.Parse(slot.Match.Groups[2].ValueSpan, CultureInfo.InvariantCulture))
            )
            .OrderBy(slot => slot.Number)
            .ToArray();
        int step = found.Length switch
        {
            24 or 25 => Hour,
            48 or 50 => 1800,
            96 or 100 => 900,
            144 or 150 => 600,
            288 or 300 => 300,
            _ => 0,
        };
        return
            step > 0
            && found[0].Number <= 1
            && found.Index().All(slot => slot.Item.Number == found[0].Number + slot.Index)
            ? new([.. found.Select(slot => slot.Column)], [.. found.Select((_, index) => index * step)], step, true)
            : null;
    }

    [GeneratedRegex(
        @"(?<![0-9:.])([0-9]{1,2})(?:[:h.]([0-9][0-9])(?::00)?|(?= ?[ap]m\b)|(?=h? ?- ?[0-9]{1,2}h?$)"
            + @"|(?<=^[0-9]+h? ?- ?[0-9]+)(?=h?$))(?![0-9.])(?: ?([ap])\.?m)?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ClockTime();

    [GeneratedRegex("^([^0-9]*)([0-9]{1,3})([^0-9]*)$")]
    private static partial Regex Numbered();
}
