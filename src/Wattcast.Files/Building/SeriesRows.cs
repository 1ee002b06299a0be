using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>One series' rows while it is built: their loads, their places in the files, and what is said of them.</summary>
internal sealed class SeriesRows(RawTable table, RawSeries series, DateTimeZone zone, TableClock clock)
{
    public RawSeries Series => series;

    public DateTimeZone Zone => zone;

    /// <summary>By row.</summary>
    public double[] Loads { get; } = series.Loads.ToArray(series.Count);

    /// <summary>A register is read at a moment, which starts one interval as it ends another.</summary>
    public bool StampsEnd => clock.Stamps == Stamps.End && !series.IsRunningTotal;

    public List<Notice> Notices { get; } = [];

    /// <summary>The files, and the series if they have several.</summary>
    public string Subject =>
        table.Series.Count > 1 ? $"{table.Lines.Files}, series {Wording.Quote(series.Name)}" : table.Lines.Files;

    /// <summary>Those that this series has values for.</summary>
    public IEnumerable<(string Name, ValueColumn Column)> Inputs()
    {
        foreach ((int slot, string name) in table.Inputs.Index())
        {
            if (series.Input(slot) is { } column)
                yield return (name, column);
        }
    }

    public bool HasLoad(Moment moment) => !double.IsNaN(Loads[moment.Row]);

    /// <summary>Such as "load.csv, line 7".</summary>
    public string Place(int row) => table.Place(series, row);

    public void CheckCount(long intervals, TimeGrid grid)
    {
        if (intervals > Limits.Intervals)
            throw new WattcastException(
                $"{Subject} spans {Wording.Count(intervals, "interval")} of {TimeText.Length(grid.Step)}, "
                    + $"and the limit is {Wording.Count(Limits.Intervals, "interval")}. Leave out the oldest rows."
            );
    }

    public WattcastException TooFew(string what) =>
        new($"{Subject} has {what}. Export a longer span, and check the column of loads.");

    public WattcastException Error(Moment moment, string fault) =>
        new($"{Place(moment.Row)}: {Wording.Time(moment.Seconds, zone)} {fault}");
}
