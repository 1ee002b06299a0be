using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Moves a series to a longer step that is aligned to the local clock.</summary>
internal static class Resampler
{
    public static void Check(Duration step)
    {
        if (
            step < Duration.FromMinutes(1)
            || step.SubsecondNanoseconds != 0
            || TimeGrid.SecondsPerDay % step.TotalSeconds != 0
        )
            throw new OptionException(
                $"A step of {TimeText.Length(step)} is not possible. "
                    + "Give one that divides a day, such as 15m, 1h or 1d."
            );
    }

    public static LoadSeries To(Duration step, LoadSeries series, string subject, List<Notice> notices)
    {
        string from = TimeText.Length(series.Step),
            to = TimeText.Length(step);
        if (step < series.Step)
            throw new WattcastException(
                $"{subject} has readings {from} apart, which cannot be split into {to}. Give --step {from} or longer."
            );

        TimeGrid source = series.Grid,
            target = Aligned(source, series.Count, step);
        double[] loads = Combine(series.Values, source, target, series.Unit.IsEnergy, wholeOnly: true);
        KnownInput[] inputs =
        [
            .. series.Inputs.Select(input =>
            {
                double[] means = Combine(input.Values, source, target, add: false, wholeOnly: false);
                return input with
                {
                    Values = input.IsHoliday ? Array.ConvertAll(means, mean => Math.Round(mean)) : means,
                };
            }),
        ];

        string how =
            series.Unit.IsEnergy ? "adding energy"
            : series.Unit == LoadUnit.None ? "averaging, as no unit is given"
            : "averaging power";
        int incomplete = loads.Count(double.IsNaN);
        bool straddles = Enumerable
            .Range(1, Math.Max(0, loads.Length - 1))
            .Any(bin => source[source.IndexOf(target[bin])] != target[bin]);
        notices.Add(
            new(
                NoticeKind.Assumed,
                series.Unit == LoadUnit.None ? "resampled_without_unit" : "resampled",
                $"Resampled from {from} to {to} by {how}."
                    + (straddles ? " A reading that spans two intervals was shared between them by time." : "")
                    + (incomplete > 0 ? $" Left {Wording.Count(incomplete, "incomplete interval")} missing." : ""),
                [("from", from), ("to", to), ("incomplete", incomplete)]
            )
        );
        return new LoadSeries(target, loads, inputs) { Name = series.Name, Unit = series.Unit };
    }

    // A clock change adds or removes whole intervals. Those that are longer than the change stretch, so as to stay with
    // the clock.
    public static TimeGrid Aligned(TimeGrid source, int count, Duration step)
    {
        ZonedDateTime start = source.Zoned(0);
        bool followsClock =
            step > Duration.FromHours(1)
            || source
                .Zone.GetZoneIntervals(source.Start, source[count] + Duration.FromDays(366))
                .Any(interval =>
                    interval.Savings != Offset.Zero && Math.Abs(interval.Savings.Seconds) < step.TotalSeconds
                );
        Instant anchor = followsClock
            ? source.Zone.AtStartOfDay(start.Date).ToInstant()
            : source.Start - Duration.FromSeconds(source.Clock(0).SecondOfDay % (int)step.TotalSeconds);
        var grid = new TimeGrid(anchor, step, source.Zone, followsClock);
        return grid.From(grid.IndexOf(source.Start));
    }

    /// <summary>Adds or averages the values in each target interval, by the time for which they overlap it.</summary>
    private static double[] Combine(
        ReadOnlySpan<double> values,
        TimeGrid source,
        TimeGrid target,
        bool add,
        bool wholeOnly
    )
    {
        var combined = new double[target.IndexFrom(source[values.Length])];
        for (int bin = 0; bin < combined.Length; bin++)
        {
            long start = target[bin].ToUnixTimeSeconds(),
                end = target[bin + 1].ToUnixTimeSeconds(),
                covered = 0;
            double sum = 0;
            int index = Math.Max(0, source.IndexOf(target[bin]));
            for (
                long from = source[index].ToUnixTimeSeconds(), to;
                index < values.Length && from < end;
                index++, from = to
            )
            {
                to = source[index + 1].ToUnixTimeSeconds();
                long overlap = Math.Min(to, end) - Math.Max(from, start);
                if (overlap <= 0 || double.IsNaN(values[index]))
                    continue;
                sum += values[index] * ((double)overlap / (add ? to - from : end - start));
                covered += overlap;
            }
            combined[bin] =
                covered == 0 || wholeOnly && covered < end - start
                    ? double.NaN
                    : sum * ((double)(end - start) / covered);
        }
        return combined;
    }
}
