using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>One weather variable at its own times, which need not be evenly spaced.</summary>
internal sealed class Samples
{
    private const long BridgedSeconds = 6 * NodaConstants.SecondsPerHour;

    private readonly long[] times;
    private readonly double[] values;
    private readonly long step;
    private readonly bool areMeans;

    /// <param name="name">The input that they are for.</param>
    /// <param name="samples">In Unix seconds, each time once. A mean over time is stamped with its start.</param>
    public Samples(string name, IEnumerable<(long Time, double Value)> samples)
    {
        (long Time, double Value)[] known =
        [
            .. samples.Where(sample => double.IsFinite(sample.Value)).OrderBy(sample => sample.Time),
        ];
        (times, values) = (
            Array.ConvertAll(known, sample => sample.Time),
            Array.ConvertAll(known, sample => sample.Value)
        );
        long[] gaps = [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier).Order()];
        step =
            gaps.Length == 0
                ? NodaConstants.SecondsPerHour
                : Math.Min(gaps[(gaps.Length - 1) / 2], TimeGrid.SecondsPerDay);
        areMeans =
            Stations.Parse(name)?.Kind is KnownInput.Irradiance or KnownInput.Precipitation
            || step == TimeGrid.SecondsPerDay;
    }

    public IEnumerable<(long Time, double Value)> All => times.Zip(values);

    /// <summary>
    /// On the load's grid, as far as they and a horizon reach: averaged where they are finer, and interpolated where
    /// coarser.
    /// </summary>
    public (int First, double[] Values) Place(LoadSeries load)
    {
        if (times.Length == 0)
            return (0, []);
        TimeGrid grid = load.Grid;
        int first = Math.Clamp(grid.IndexOf(Instant.FromUnixTimeSeconds(times[0])), 0, load.FurthestEnd);
        int end = Math.Clamp(grid.IndexFrom(Instant.FromUnixTimeSeconds(times[^1] + step)), first, load.FurthestEnd);
        var placed = new double[end - first];
        for (int index = first; index < end; index++)
            placed[index - first] = Over(
                grid[index].ToUnixTimeSeconds(),
                grid[index + 1].ToUnixTimeSeconds(),
                grid.StepSeconds
            );
        return (first, placed);
    }

    private double Over(long start, long end, int loadStep)
    {
        int from = IndexFrom(start),
            to = IndexFrom(end);
        if (step < loadStep && to > from && 2 * (times[to - 1] - times[from] + step) >= end - start)
            return values[from..to].Average();
        // A few hours do not speak for a day.
        if (step < loadStep && loadStep > BridgedSeconds)
            return double.NaN;
        // A mean belongs to the middle of its span.
        long time = start + (areMeans ? (loadStep - step) / 2 : 0);
        int next = IndexFrom(time);
        long gap = next > 0 && next < times.Length ? times[next] - times[next - 1] : long.MaxValue;
        if (gap <= Math.Max(BridgedSeconds, step * 3 / 2))
            return times[next] == time
                ? values[next]
                : values[next - 1] + (values[next] - values[next - 1]) * (time - times[next - 1]) / gap;
        int holding = IndexFrom(start + 1) - 1;
        return holding >= 0 && start < times[holding] + step ? values[holding] : double.NaN;
    }

    private int IndexFrom(long time)
    {
        int found = Array.BinarySearch(times, time);
        return found >= 0 ? found : ~found;
    }
}
