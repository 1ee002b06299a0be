using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Makes a series of a log of changes, and says how.</summary>
internal sealed class LogSeries(SeriesRows rows)
{
    public const string Code = "log_resampled";

    public LoadSeries Build(Moment[] moments, Duration? step, LoadUnit unit)
    {
        RawSeries series = rows.Series;
        bool stampsEnd = rows.StampsEnd;
        var log = new ChangeLog(series, moments);
        var (grid, count) = log.Span(step ?? log.SensibleStep, rows.Zone, stampsEnd);
        rows.CheckCount(count, grid);
        double[] loads = series.IsRunningTotal
            ? log.Totals(grid, count)
            : log.Combine(series.Loads, grid, count, add: unit.IsEnergy, stampsEnd);
        if (series.IsRunningTotal && loads.Any(double.IsFinite))
            RegisterDifferences.Take(loads, grid, rows.Notices);

        List<KnownInput> inputs = [];
        foreach ((string name, ValueColumn column) in rows.Inputs())
        {
            var input = new KnownInput(name, log.Combine(column, grid, count, add: false, stampsEnd));
            if (input.Values.Any(double.IsFinite))
                inputs.Add(
                    input.IsHoliday ? input with { Values = Array.ConvertAll(input.Values, Math.Round) } : input
                );
        }
        Tell(grid.Step, unit, gaps: loads.Take(count).Count(double.IsNaN));
        return new(grid, loads, inputs) { Name = series.Name, Unit = unit };
    }

    private void Tell(Duration step, LoadUnit unit, int gaps)
    {
        string how =
            rows.Series.IsRunningTotal ? "the running total was interpolated"
            : unit.IsEnergy ? "their energy was shared out by time"
            : "each was held until the next, and averaged over time";
        rows.Notices.Add(
            new(
                NoticeKind.Assumed,
                Code,
                $"The readings keep no step of a minute or more, so {how} onto steps of {TimeText.Length(step)}."
                    + (gaps > 0 ? $" Left {Wording.Count(gaps, "interval")} with a gap missing." : ""),
                [("to", step), ("incomplete", gaps)]
            )
        );
    }
}
