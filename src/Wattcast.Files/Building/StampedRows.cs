using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// One series' rows in order of time, with no step inferred: there may be just one, or a few far apart.
/// </summary>
/// <param name="Times">Unix seconds, as stamped. A time may repeat.</param>
/// <param name="Loads">NaN where a row has none.</param>
/// <param name="Inputs">The same for each input.</param>
/// <param name="Notices">What was assumed about the stamps.</param>
internal sealed record StampedRows(
    long[] Times,
    double[] Loads,
    Dictionary<string, double[]> Inputs,
    IReadOnlyList<Notice> Notices
)
{
    public LoadUnit? Unit { get; private init; }

    public bool StampsEnd { get; private init; }

    /// <summary>
    /// False where only building the series gives the rows their meaning, as with times that clocks skip.
    /// </summary>
    public bool ArePlain { get; private init; }

    /// <summary>
    /// With a step under a day in the options, a stamp at midnight that has an offset is a moment, and not a date.
    /// </summary>
    public static StampedRows Of(RawTable table, int index, DateTimeZone zone, ReadOptions options)
    {
        RawSeries series = table.Series[index];
        if (series.Fault is not null)
            throw new WattcastException(series.Fault);
        List<Notice> notices = [];
        TableClock clock = table.Clock ?? TableClock.From(ClockHints.None, options);
        var timeline = new Timeline(table, series, zone, clock, notices);
        Moment[] moments =
            options.Step < Duration.FromDays(1) && series.Runs.All(run => run.First.HasOffset)
                ? [.. series.AllStamps.Select((stamp, row) => new Moment(stamp.Seconds, row)).Order()]
                : timeline.Sorted();
        double[] Sorted(ValueColumn? column) => Array.ConvertAll(moments, moment => column?[moment.Row] ?? double.NaN);
        return new(
            Array.ConvertAll(moments, moment => moment.Seconds),
            Sorted(series.Loads),
            table.Inputs.Index().ToDictionary(input => input.Item, input => Sorted(series.Input(input.Index))),
            notices
        )
        {
            Unit = series.Unit,
            StampsEnd = clock.Stamps == Stamps.End,
            ArePlain = !series.IsRunningTotal && !Array.Exists(moments, moment => timeline.IsSkipped(moment.Row)),
        };
    }
}
