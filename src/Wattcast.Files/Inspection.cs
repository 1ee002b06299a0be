using NodaTime;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>How one series was read and what it holds, for a user to confirm.</summary>
internal sealed class Inspection
{
    public Inspection(LoadTable table, LoadSeries load)
    {
        (Name, Unit, Zone, Step, Decisions) = (load.Name, load.Unit, load.Zone, load.Step, table.Decisions);
        (First, Last, Intervals) = (load.Grid.Zoned(0), load.Grid.Zoned(load.Count - 1), load.Count);
        Inputs = [.. load.Inputs.Select(input => input.Name)];
        Gaps =
        [
            .. Stretch
                .Missing(load.Values)
                .Select(gap => new Gap(load.Grid.Zoned(gap.Start), load.Grid.Zoned(gap.End), gap.Length)),
        ];

        var clean = CleanHistory.Whole(new History(load, load.Count));
        (Lowest, Highest) = (double.MaxValue, double.MinValue);
        for (int index = 0; index < load.Count; index++)
        {
            double value = load.Values[index];
            if (double.IsNaN(value))
                continue;
            (Lowest, Highest, Readings) = (Math.Min(Lowest, value), Math.Max(Highest, value), Readings + 1);
            Mean += (value - Mean) / Readings;
            Suspect += double.IsNaN(clean.Trusted(index)) ? 1 : 0;
        }
        Notices = [.. table.Notices.Union(load.Notices).Union(clean.Notices)];
    }

    public string Name { get; }

    public LoadUnit Unit { get; }

    public DateTimeZone Zone { get; }

    public Duration Step { get; }

    /// <summary>The start of the first interval.</summary>
    public ZonedDateTime First { get; }

    /// <summary>The start of the last interval.</summary>
    public ZonedDateTime Last { get; }

    public int Intervals { get; }

    public int Readings { get; }

    /// <summary>Readings that cleaning would leave out: spikes, dropouts and a stuck meter.</summary>
    public int Suspect { get; }

    public double Lowest { get; }

    public double Mean { get; }

    public double Highest { get; }

    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<Gap> Gaps { get; }

    /// <summary>About the files, and so the same for all their series.</summary>
    public IReadOnlyList<Decision> Decisions { get; }

    /// <summary>Of the files, of the series, and of cleaning it.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The series in words, under topics like those of <see cref="Decisions"/>.</summary>
    public IEnumerable<Decision> Findings =>
        [
            new(
                "unit",
                Unit == LoadUnit.None
                    ? "None is given, so values are taken as power. Name one with --unit."
                    : $"{Unit}, the {(Unit.IsEnergy ? "energy" : "mean power")} of each interval."
            ),
            new("step", TimeText.Length(Step)),
            new(
                "span",
                $"{TimeText.Short(First)} to {TimeText.Short(Last)} in {Zone.Id}, "
                    + $"with {Wording.Count(Readings, "reading")}."
            ),
            new(
                "range",
                FormattableString.Invariant($"{Lowest:#,0.####} to {Highest:#,0.####}, with a mean of {Mean:#,0.###}.")
            ),
            new(
                "gaps",
                Gaps.MaxBy(gap => gap.Intervals) is { } longest
                    ? $"{Wording.Count(Intervals - Readings, "interval")} missing in "
                        + $"{Wording.Count(Gaps.Count, "gap")}, "
                        + $"the longest from {TimeText.Short(longest.From)} to {TimeText.Short(longest.To)}."
                    : "None."
            ),
            new("suspect", Suspect == 0 ? "None." : $"{Wording.Count(Suspect, "reading")}, which models leave out."),
        ];

    /// <summary>Intervals in a row with no reading, from the start of the first to the end of the last.</summary>
    internal sealed record Gap(ZonedDateTime From, ZonedDateTime To, int Intervals);
}
