using NodaTime;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

/// <summary>
/// Puts an input on a series' grid. Finer values are averaged. Coarser weather is interpolated, and a coarser price
/// holds for its step.
/// </summary>
internal static class InputPlacer
{
    /// <param name="name">The input.</param>
    /// <param name="values">In order of time, each time once.</param>
    /// <param name="stampsEnd">Whether a stamp ends its value's own step.</param>
    /// <param name="grid">The series'.</param>
    public static IReadOnlyList<TimedValue> Place(string name, List<TimedValue> values, bool stampsEnd, TimeGrid grid)
    {
        if (values is [])
            return [];
        long[] gaps = [.. values.Zip(values.Skip(1), (one, next) => next.Time - one.Time).Order()];
        // Two values say nothing of a step: they may be two corrections.
        long step =
            gaps.Length < 2
                ? Math.Min(grid.StepSeconds, gaps.FirstOrDefault(long.MaxValue))
                : Math.Min(gaps[(gaps.Length - 1) / 2], TimeGrid.SecondsPerDay);
        if (stampsEnd)
            values = values.ConvertAll(value => value with { Time = value.Time - step });
        grid = grid.From(grid.IndexOf(Instant.FromUnixTimeSeconds(values[0].Time)));
        // A local day may have 25 hours.
        long reach = step == TimeGrid.SecondsPerDay ? step + NodaConstants.SecondsPerHour : step;
        long End(int index) =>
            index + 1 < values.Count && values[index + 1].Time - values[index].Time <= reach
                ? values[index + 1].Time
                : values[index].Time + step;
        int count = grid.IndexFrom(Instant.FromUnixTimeSeconds(End(values.Count - 1)));
        if (count > Uploads.MostRows)
            throw new WattcastException(
                $"{UploadBody.Name} spans more than {Wording.Count(Uploads.MostRows, "interval")}. Send it in parts."
            );

        double[] placed = new double[count];
        if (gaps.Length >= 2 && step != grid.StepSeconds && Stations.Parse(name) is not null)
        {
            placed = new Samples(name, values.Select(value => (value.Time, value.Value)))
                .Place(new LoadSeries(grid, placed, []))
                .Values;
        }
        else
        {
            var covered = new long[count];
            for (int index = 0; index < values.Count; index++)
            {
                for (
                    int bin = grid.IndexOf(Instant.FromUnixTimeSeconds(values[index].Time));
                    bin < count && grid[bin].ToUnixTimeSeconds() < End(index);
                    bin++
                )
                {
                    long overlap =
                        Math.Min(End(index), grid[bin + 1].ToUnixTimeSeconds())
                        - Math.Max(values[index].Time, grid[bin].ToUnixTimeSeconds());
                    covered[bin] += overlap;
                    placed[bin] += (values[index].Value - placed[bin]) * ((double)overlap / covered[bin]);
                }
            }
            placed =
            [
                .. placed.Select(
                    (mean, bin) =>
                        2 * covered[bin] < grid.StepSeconds ? double.NaN
                        : name == KnownInput.Holiday ? Math.Round(mean)
                        : mean
                ),
            ];
        }
        return
        [
            .. placed
                .Index()
                .Where(one => double.IsFinite(one.Item))
                .Select(one => new TimedValue(grid[one.Index].ToUnixTimeSeconds(), one.Item)),
        ];
    }
}
