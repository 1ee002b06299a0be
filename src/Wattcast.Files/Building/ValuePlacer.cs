using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Puts values in their intervals. Of two for one interval the later in the file is kept, as a correction would be.
/// </summary>
internal sealed class ValuePlacer(SeriesRows rows, GridFit fit)
{
    // Corrections and the autumn hour repeat fewer of one meter's intervals than this.
    private const double MostRepeatedShare = 0.05;

    public double[] Loads(ReadOnlySpan<Moment> moments, int intervals)
    {
        double[] loads = Place(rows.Loads, "load", moments, intervals, out Examples<Moment> repeats);
        if (repeats.Count > 0)
        {
            rows.Notices.Add(
                new(
                    NoticeKind.Duplicate,
                    "rows_repeated",
                    $"Dropped {Wording.Count(repeats.Count, "repeated row")}, "
                        + $"the first at {rows.Place(repeats.First[0].Row)}.",
                    [("count", repeats.Count)]
                )
            );
        }
        return loads;
    }

    public List<KnownInput> Inputs(ReadOnlySpan<Moment> moments, int intervals)
    {
        List<KnownInput> inputs = [];
        foreach ((string name, ValueColumn column) in rows.Inputs())
        {
            double[] values = Place(column.ToArray(rows.Series.Count), name, moments, intervals, out _);
            if (values.Any(double.IsFinite))
                inputs.Add(new(name, values));
        }
        return inputs;
    }

    private double[] Place(
        double[] column,
        string name,
        ReadOnlySpan<Moment> moments,
        int intervals,
        out Examples<Moment> repeats
    )
    {
        double[] values = ValueColumn.Missing(intervals);
        Examples<(Moment Dropped, Moment Kept)> conflicts = new();
        repeats = new();
        for (int first = 0, end; first < moments.Length; first = end)
        {
            long index = fit.IndexOf(moments[first].Seconds);
            for (end = first + 1; end < moments.Length && fit.IndexOf(moments[end].Seconds) == index; )
                end++;
            Moment kept = default;
            bool disagrees = false;
            for (int at = end - 1; at >= first; at--)
            {
                double value = column[moments[at].Row];
                if (double.IsNaN(values[index]))
                {
                    (values[index], kept) = (value, moments[at]);
                }
                else if (value == values[index])
                {
                    repeats.Add(kept);
                }
                else if (!double.IsNaN(value) && !disagrees)
                {
                    conflicts.Add((moments[at], kept));
                    disagrees = true;
                }
            }
        }
        if (rows.Series.RoundedCode is { } code && conflicts.Count > MostRepeatedShare * intervals)
            throw new WattcastException(
                $"{rows.Place(conflicts.First[0].Kept.Row)}: several meters have the number {Wording.Quote(code)}, "
                    + "since a spreadsheet rounded it. Use the file as it was downloaded, "
                    + "or open that with the column as text."
            );
        if (conflicts.Count > 0)
        {
            string cases = conflicts.Describe(pair =>
                $"{Wording.Time(pair.Kept.Seconds, fit.Grid.Zone)} has {Source(column, pair.Dropped)} and "
                + $"{Source(column, pair.Kept)}"
            );
            rows.Notices.Add(
                new(
                    NoticeKind.Duplicate,
                    "rows_disagree",
                    $"Rows disagree on the {name} of {Wording.Count(conflicts.Count, "interval")}, "
                        + $"and the later row was kept: {cases}.",
                    [("column", name), ("count", conflicts.Count)],
                    isWarning: true
                )
            );
        }
        return values;
    }

    private string Source(double[] column, Moment moment) =>
        $"{Wording.Number(column[moment.Row])} ({rows.Place(moment.Row)})";
}
