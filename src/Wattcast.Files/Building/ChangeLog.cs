using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Brings readings that are irregular, or seconds apart, onto a step. Each holds until the next.</summary>
internal sealed class ChangeLog
{
    private const int Minute = NodaConstants.SecondsPerMinute;
    private const int Hour = NodaConstants.SecondsPerHour;
    private const int Day = TimeGrid.SecondsPerDay;

    // Fewer uneven stamps are likelier to be slips than a log.
    private const int FewestReadings = 10;

    // A silence of so many usual distances is an outage.
    private const int DistancesInOutage = 10;

    // From this share of distances near the usual one, the log is polled and not written on a change.
    private const double PolledShare = 0.8;

    private static readonly int[] UsualSteps = [15 * Minute, Hour, Day];

    private readonly RawSeries series;

    // Readings in order of time, in Unix seconds with their fractions.
    private readonly (double Time, int Row)[] rows;
    private readonly double usual;
    private readonly double longestSilence;
    private readonly bool isEven;

    public ChangeLog(RawSeries series, Moment[] moments)
    {
        this.series = series;
        // Where sensors share a column of times, most empty cells are just the others' rows.
        bool isSparse = moments.Count(moment => double.IsNaN(series.Loads[moment.Row])) * 3 > moments.Length;
        rows =
        [
            .. moments
                .Where(moment => !isSparse || !double.IsNaN(series.Loads[moment.Row]))
                .Select(moment => (Time: moment.Seconds + FractionOf(moment.Row), moment.Row))
                .OrderBy(row => row.Time),
        ];
        double[] distances =
        [
            .. rows.Zip(rows.Skip(1), (one, next) => next.Time - one.Time).Where(gap => gap > 0).Order(),
        ];
        usual = distances.Length == 0 ? Minute : distances[distances.Length / 2];
        isEven = distances.Count(gap => gap == usual) >= PolledShare * distances.Length;
        bool isPolled = distances.Count(gap => Math.Abs(gap - usual) <= usual / 2) >= PolledShare * distances.Length;
        longestSilence = Math.Max(DistancesInOutage * usual, isPolled ? Hour : Day);
    }

    /// <summary>The shortest usual step that is no finer than the readings, or a minute for a brief log.</summary>
    public Duration SensibleStep =>
        Duration.FromSeconds(
            rows[^1].Time - rows[0].Time < Hour ? Minute : UsualSteps.FirstOrDefault(step => step >= 0.9 * usual, Day)
        );

    /// <summary>Whether the stamps keep no step that a series could have.</summary>
    /// <param name="moments">In order of time.</param>
    /// <param name="spacing">The one that fits them best.</param>
    public static bool Is(ReadOnlySpan<Moment> moments, Spacing spacing)
    {
        if (spacing.Step < Minute)
            return true;
        bool fits = spacing.Fitting >= (1 - IntervalSeries.MostOffGrid) * moments.Length;
        // Stamps to the minute all fit a step of a minute, but a log leaves most of those empty.
        bool isSparse =
            spacing.Step == Minute && moments.Length * 3L * Minute < moments[^1].Seconds - moments[0].Seconds;
        if (moments.Length < FewestReadings || fits && !isSparse)
            return false;
        long[] times = [.. moments.ToArray().Select(moment => moment.Seconds).Distinct()];
        long[] distances = [.. times.Zip(times.Skip(1), (one, next) => next - one).Order()];
        long median = distances[distances.Length / 2];
        bool isUneven = distances.Count(distance => distance == median) * 2 < distances.Length;
        bool isOffTheMinute = times.Count(time => time % Minute != 0) * 2 > times.Length;
        return median <= Day && (isUneven || isOffTheMinute && !fits);
    }

    /// <summary>The intervals that the log covers, from the first whole one.</summary>
    public (TimeGrid Grid, int Count) Span(Duration step, DateTimeZone zone, bool stampsEnd)
    {
        double first = Edge(0, stampsEnd);
        var start = Instant.FromUnixTimeSeconds((long)Math.Floor(first / Minute) * Minute);
        var end = Instant.FromUnixTimeSeconds((long)Edge(rows.Length, stampsEnd));
        var minutes = new TimeGrid(start, Duration.FromMinutes(1), zone);
        TimeGrid grid = Resampler.Aligned(minutes, minutes.IndexOf(end), step);
        grid = grid.Start.ToUnixTimeSeconds() < first ? grid.From(1) : grid;
        return (grid, Math.Max(0, grid.IndexOf(end)));
    }

    /// <summary>Each interval's mean over time, or its share of energy. One with a gap in it is missing.</summary>
    public double[] Combine(ValueColumn values, TimeGrid grid, int count, bool add, bool stampsEnd)
    {
        var combined = new double[count];
        int first = 0;
        for (int bin = 0; bin < count; bin++)
        {
            long start = grid[bin].ToUnixTimeSeconds();
            long end = grid[bin + 1].ToUnixTimeSeconds();
            while (first < rows.Length && Edge(first + 1, stampsEnd) <= start)
                first++;
            for (int at = first; at < rows.Length && Edge(at, stampsEnd) < end; at++)
                combined[bin] += Share(values[rows[at].Row], at, start, end, add, stampsEnd);
        }
        return combined;
    }

    /// <summary>The running total at the start of each interval, and at the end of the last.</summary>
    public double[] Totals(TimeGrid grid, int count)
    {
        var totals = new double[count + 1];
        int at = 0;
        for (int index = 0; index <= count; index++)
        {
            long time = grid[index].ToUnixTimeSeconds();
            while (at + 1 < rows.Length && rows[at + 1].Time <= time)
                at++;
            totals[index] = TotalAt(time, at);
        }
        return totals;
    }

    // What one reading adds to an interval; NaN if an outage reaches into it.
    private double Share(double value, int at, long start, long end, bool add, bool stampsEnd)
    {
        double from = Edge(at, stampsEnd);
        double to = Edge(at + 1, stampsEnd);
        double overlap = Math.Min(to, end) - Math.Max(from, start);
        if (overlap <= 0)
            return 0;
        // A load that is off has nothing to report, however long. Any other reading holds only for the usual time.
        bool isOutage = to - from > longestSilence && value != 0;
        if (isOutage && (stampsEnd ? start < to - usual : end > from + usual))
            return double.NaN;
        double length = isOutage ? usual : to - from;
        return value * overlap / (add ? length : end - start);
    }

    private double TotalAt(long time, int at)
    {
        double before = series.Loads[rows[at].Row];
        if (rows[at].Time == time)
            return before;
        if (at + 1 == rows.Length)
            return double.NaN;
        double rise = series.Loads[rows[at + 1].Row] - before;
        double silence = rows[at + 1].Time - rows[at].Time;
        if (silence > longestSilence && rise != 0)
            return double.NaN;
        // Up to a reset or a gap, the last reading holds.
        return rise > 0 ? before + rise * (time - rows[at].Time) / silence : before;
    }

    // Reading i covers the time from edge i to edge i + 1. Only an even log shows how long its outermost one is.
    private double Edge(int index, bool stampsEnd)
    {
        int at = stampsEnd ? index - 1 : index;
        double outermost = isEven ? usual : 0;
        return at < 0 ? rows[0].Time - outermost
            : at == rows.Length ? rows[^1].Time + outermost
            : rows[at].Time;
    }

    private double FractionOf(int row) => double.IsNaN(series.Fractions[row]) ? 0 : series.Fractions[row];
}
