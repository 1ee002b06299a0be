using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Turns one series' rows into readings on a grid, and says what did not fit.</summary>
internal sealed class SeriesBuilder
{
    // Past this share of readings between the steps, the step itself is in doubt.
    public const double MostOffGrid = 0.1;

    private readonly RawTable table;
    private readonly RawSeries series;
    private readonly DateTimeZone zone;
    private readonly Timeline timeline;
    private readonly bool stampsEnd;
    private readonly List<Notice> notices = [];

    private SeriesBuilder(RawTable table, RawSeries series, DateTimeZone zone, TableClock clock)
    {
        (this.table, this.series, this.zone, timeline) = (
            table,
            series,
            zone,
            new(table, series, zone, clock, notices)
        );
        // A register is read at a moment, which starts one interval as it ends another.
        stampsEnd = clock.Stamps == Stamps.End && !series.IsRunningTotal;
    }

    private string Subject =>
        table.Series.Count > 1 ? $"{table.Lines.Files}, series {Wording.Quote(series.Name)}" : table.Lines.Files;

    public static LoadSeries Build(RawTable table, RawSeries series, DateTimeZone zone, ReadOptions options) =>
        series.Fault is null
            ? new SeriesBuilder(table, series, zone, table.Clock ?? TableClock.From(ClockHints.None, options)).Build(
                options
            )
            : throw new WattcastException(series.Fault);

    public static void CheckCount(long intervals, TimeGrid grid, string subject)
    {
        if (intervals > Limits.Intervals)
            throw new WattcastException(
                $"{subject} spans {Wording.Count(intervals, "interval")} of {TimeText.Length(grid.Step)}, "
                    + $"and the limit is {Wording.Count(Limits.Intervals, "interval")}. Leave out the oldest rows."
            );
    }

    private LoadSeries Build(ReadOptions options)
    {
        Span<Moment> moments = FromFirstReading(timeline.Sorted());
        CheckGaps(moments);
        Jitter.Remove(series, moments, notices);
        var (spacing, byClock) = GridFit.Measure(ToLastReading(moments), zone);
        if (spacing.Step == 0)
            throw TooFew("only one reading");
        LoadUnit unit = Unit(options.Unit);
        LoadSeries built = ChangeLog.Is(ToLastReading(moments), spacing)
            ? AsLog(moments, options, unit)
            : AsIntervals(moments, spacing, byClock, options, unit);
        if (options.Step is { } step && step != built.Step)
            built = Resampler.To(step, built, Subject, notices);
        return built.Count >= 2
            ? built with
            {
                Notices = notices,
            }
            : throw TooFew($"fewer than two whole intervals of {TimeText.Length(built.Step)}");
    }

    private LoadSeries AsLog(Span<Moment> moments, ReadOptions options, LoadUnit unit) =>
        new LogSeries(table, series, zone, stampsEnd, notices).Build(
            [.. moments],
            options.Step ?? options.LogStep,
            unit,
            Subject
        );

    private LoadSeries AsIntervals(
        Span<Moment> moments,
        Spacing spacing,
        bool byClock,
        ReadOptions options,
        LoadUnit unit
    )
    {
        if (StepChanges.Find(moments, series.Loads, spacing.Step, out long only) is { } changes)
            return AtLongestStep(moments, changes, unit);
        // Empty rows between evenly spaced readings are no gaps.
        if (only > spacing.Step && only <= NodaConstants.SecondsPerHour)
            (spacing, byClock) = GridFit.Measure([.. moments.ToArray().Where(HasLoad)], zone);
        GridFit fit = FitGrid(moments, spacing, byClock);
        // Given a step, stamps that keep none need not be refused.
        bool isLog =
            options.Step is not null
            && spacing.Fitting < moments.Length
            && AreTooMany(
                moments.ToArray().Count(moment => HasLoad(moment) && fit.IndexOf(moment.Seconds) == GridFit.OffGrid),
                moments.Length
            );
        return isLog ? AsLog(moments, options, unit) : AtOneStep(moments, fit, unit);
    }

    private static bool AreTooMany(int offGrid, int rows) => offGrid > Math.Max(1, MostOffGrid * rows);

    private LoadSeries AtOneStep(Span<Moment> moments, GridFit fit, LoadUnit unit)
    {
        var (loads, inputs) = Place(OnGrid(moments, fit), fit, spare: 0);
        if (series.IsRunningTotal && loads.Any(double.IsFinite))
            RegisterDifferences.Take(loads, fit.Grid, notices);
        return new(stampsEnd ? fit.Grid.From(-1) : fit.Grid, loads, inputs) { Name = series.Name, Unit = unit };
    }

    private LoadSeries AtLongestStep(Span<Moment> moments, StepChanges changes, LoadUnit unit)
    {
        var (at, before, after) = changes.First;
        long longest = changes.Longest,
            common = series.IsRunningTotal ? longest : changes.Common;
        string change =
            $"The step changes from {Wording.Length(before)} to {Wording.Length(after)} at {Wording.Time(at, zone)}";
        if (
            longest > NodaConstants.SecondsPerHour
            || NodaConstants.SecondsPerHour % longest != 0
            || common < NodaConstants.SecondsPerMinute
        )
            throw new WattcastException(
                $"{Subject}: {change}. Export the whole span at one step, or keep only the latest part."
            );
        notices.Add(
            new(
                NoticeKind.Assumed,
                "step_changes",
                $"{change}, so all of the series was brought to {Wording.Length(longest)}. "
                    + "To keep the shorter step, leave out the other rows.",
                [("step", longest)],
                isWarning: true
            )
        );
        if (series.IsRunningTotal)
        {
            var clock = new ZoneClock(zone);
            Moment[] kept = [.. moments.ToArray().Where(moment => clock.Local(moment.Seconds) % longest == 0)];
            return kept.Length > 1
                ? AtOneStep(kept, FitFrom(kept, longest), unit)
                : throw TooFew("no readings on the longer step");
        }

        var lengths = new Dictionary<int, int>();
        foreach (ref Moment moment in moments)
        {
            long length = changes.LengthAt(moment.Seconds, stampsEnd);
            lengths[moment.Row] = (int)(length / common);
            moment = new(moment.Seconds - (stampsEnd ? length : 0), moment.Row);
        }
        moments.Sort();
        GridFit fit = FitFrom(moments, common);
        moments = OnGrid(moments, fit);
        var (loads, inputs) = Place(moments, fit, spare: moments.IsEmpty ? 0 : lengths[moments[^1].Row] - 1);
        StepChanges.Spread(
            loads,
            moments
                .ToArray()
                .Where(HasLoad)
                .DistinctBy(moment => moment.Seconds)
                .ToDictionary(moment => fit.IndexOf(moment.Seconds), moment => lengths[moment.Row]),
            unit
        );
        return Resampler.To(
            Duration.FromSeconds(longest),
            new(fit.Grid, loads, inputs) { Name = series.Name, Unit = unit },
            Subject,
            notices
        );
    }

    private GridFit FitFrom(ReadOnlySpan<Moment> moments, long step) =>
        GridFit.Of(moments, new(step, (moments[0].Seconds % step + step) % step, moments.Length), byClock: false, zone);

    private (double[] Loads, List<KnownInput> Inputs) Place(ReadOnlySpan<Moment> moments, GridFit fit, int spare)
    {
        long intervals = moments.IsEmpty ? 0 : fit.IndexOf(moments[^1].Seconds) + 1 + spare;
        CheckCount(intervals, fit.Grid, Subject);
        var placer = new ValuePlacer(table, series, fit, notices);
        return (placer.Loads(moments, (int)intervals), placer.Inputs(moments, (int)intervals));
    }

    private Span<Moment> FromFirstReading(Moment[] moments)
    {
        int first = Array.FindIndex(moments, HasLoad);
        if (first < 0)
            throw TooFew("no readings");
        while (first > 0 && moments[first - 1].Seconds == moments[first].Seconds)
            first--;
        if (first > 0)
        {
            notices.Add(
                new(
                    NoticeKind.Gap,
                    "empty_rows_dropped",
                    $"Dropped {Wording.Count(first, "empty row")} before the first reading, "
                        + $"at {Wording.Time(moments[first].Seconds, zone)}.",
                    [("count", first)]
                )
            );
        }
        return moments.AsSpan(first);
    }

    private Span<Moment> ToLastReading(Span<Moment> moments)
    {
        while (!HasLoad(moments[^1]))
            moments = moments[..^1];
        return moments;
    }

    private void CheckGaps(ReadOnlySpan<Moment> moments)
    {
        const long Year = 31_556_952;
        for (int next = 1; next < moments.Length; next++)
        {
            long gap = moments[next].Seconds - moments[next - 1].Seconds;
            if (gap > Limits.GapYears * Year)
            {
                Moment stray = moments[next * 2 < moments.Length ? next - 1 : next];
                throw Error(
                    stray,
                    $"is {Wording.Count(gap / Year, "year")} from the rest, and the limit on a gap is "
                        + $"{Wording.Count(Limits.GapYears, "year")}. "
                        + "Correct it, or delete the rows on that side of the gap."
                );
            }
        }
    }

    private GridFit FitGrid(ReadOnlySpan<Moment> moments, Spacing spacing, bool byClock)
    {
        if (spacing.Step > TimeGrid.SecondsPerDay)
            throw new WattcastException(
                $"{Subject} has readings {Wording.Length(spacing.Step)} apart. Export them at most a day apart."
            );
        GridFit fit = GridFit.Of(moments, spacing, byClock, zone);
        if (fit.IsMovedToMidnight)
        {
            notices.Add(
                new(
                    NoticeKind.Assumed,
                    "daily_stamps_drift",
                    $"The stamps stay 24 hours apart when clocks change in {zone.Id}. "
                        + "Each was taken as the local day that starts nearest to it.",
                    [("zone", zone.Id)]
                )
            );
        }
        return fit;
    }

    /// <summary>Keeps the moments that start an interval.</summary>
    private Span<Moment> OnGrid(Span<Moment> moments, GridFit fit)
    {
        Examples<Moment> between = new(),
            skipped = new();
        int kept = 0;
        foreach (Moment moment in moments)
        {
            Examples<Moment>? misfits =
                timeline.IsSkipped(moment.Row) && (!fit.Grid.FollowsClock || fit.Grid.StepsPerDay >= 24) ? skipped
                : fit.IndexOf(moment.Seconds) == GridFit.OffGrid ? between
                : null;
            if (misfits is null)
                moments[kept++] = moment;
            else if (HasLoad(moment))
                misfits.Add(moment);
        }
        string steps = $"the steps of {TimeText.Length(fit.Grid.Step)}";
        if (AreTooMany(between.Count, moments.Length))
        {
            throw Error(
                between.First[0],
                $"is one of {Wording.Count(between.Count, "reading")} between {steps} that the others keep. "
                    + "Check --zone, or add --step 1h to average the readings over time."
            );
        }
        WarnLeftOut(between, "readings_between_steps", $"between {steps}", " Correct the stamps to use them.");
        WarnLeftOut(skipped, "readings_in_skipped_hour", $"at a time that clocks skip in {timeline.Zone.Id}");
        return moments[..kept];
    }

    private void WarnLeftOut(Examples<Moment> misfits, string code, string where, string advice = "")
    {
        if (misfits.Count > 0)
        {
            string places = misfits.Describe(moment => table.Place(series, moment.Row));
            notices.Add(
                new(
                    NoticeKind.Gap,
                    code,
                    $"Left out {Wording.Count(misfits.Count, "reading")} {where}: {places}.{advice}",
                    [("count", misfits.Count)],
                    isWarning: true
                )
            );
        }
    }

    private LoadUnit Unit(LoadUnit? given)
    {
        if (series.Unit is { } own && given is not null && given != LoadUnit.None && given != own)
            notices.Add(
                new(
                    NoticeKind.Assumed,
                    "unit_not_used",
                    $"The file gives its unit as {own}, so the one given, {given}, was not used.",
                    [("unit", own), ("given", given)],
                    isWarning: true
                )
            );
        if ((series.Unit ?? given) is null && series.UnknownUnit is { } unknown)
            notices.Add(
                new(
                    NoticeKind.Assumed,
                    "unit_unknown",
                    $"{Wording.Quote(unknown)} is not a known unit of load, so the values were taken as power.",
                    [("unit", unknown)],
                    isWarning: true
                )
            );
        return series.Unit ?? given ?? LoadUnit.None;
    }

    private bool HasLoad(Moment moment) => !double.IsNaN(series.Loads[moment.Row]);

    private WattcastException TooFew(string what) =>
        new($"{Subject} has {what}. Export a longer span, and check the column of loads.");

    private WattcastException Error(Moment moment, string fault) =>
        new($"{table.Place(series, moment.Row)}: {Wording.Time(moment.Seconds, zone)} {fault}");
}
