using System.Collections;
using System.Collections.Concurrent;
using NodaTime;

namespace Wattcast.Series;

/// <summary>The load to expect in each interval of a horizon.</summary>
public sealed class Forecast : IReadOnlyList<ForecastPoint>
{
    private readonly double[] values;
    private ConcurrentDictionary<(int Start, int Count), PeakDistribution>? peaks;

    internal Forecast(TimeGrid grid, int origin, int first, double[] values, Bands? bands)
    {
        Grid = grid;
        OriginIndex = origin;
        First = first;
        this.values = values;
        Bands = bands;
    }

    /// <summary>The name of the series.</summary>
    public string Series { get; internal init; } = "";

    /// <summary>The unit of the values.</summary>
    public LoadUnit Unit { get; internal init; } = LoadUnit.None;

    /// <summary>What was assumed, repaired or fallen back on.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>When the forecast was issued.</summary>
    public OffsetDateTime Origin => Grid.Zoned(OriginIndex).ToOffsetDateTime();

    /// <summary>Whether the points have quantiles. They do unless calibration was skipped.</summary>
    public bool HasQuantiles => Bands is not null;

    /// <inheritdoc/>
    public int Count => values.Length;

    /// <summary>The series' grid, on which <see cref="OriginIndex"/> and <see cref="First"/> count.</summary>
    internal TimeGrid Grid { get; }

    internal int OriginIndex { get; }

    internal int First { get; }

    internal ReadOnlySpan<double> Values => values;

    /// <summary>How accurate the model has been; null without quantiles, or with too little history.</summary>
    internal TrackRecord? TrackRecord { get; init; }

    internal Bands? Bands { get; }

    /// <summary>Null unless they were set to add up; the bands then give them only nearly.</summary>
    internal double[]? Means { get; private init; }

    /// <inheritdoc/>
    public ForecastPoint this[int index] =>
        (uint)index < (uint)Count ? new(this, index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>
    /// The chance, from 0 to 1, that a day's highest reading exceeds a limit. It comes from whole sampled paths, with a
    /// fixed seed.
    /// </summary>
    /// <param name="limit">In the forecast's <see cref="Unit"/>.</param>
    /// <param name="day">A local day. If the forecast covers a part of it, only that part counts.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The forecast covers none of the day, or the limit is NaN.
    /// </exception>
    /// <exception cref="InvalidOperationException">The model was fitted without quantiles.</exception>
    public double ChanceOfPeakAbove(double limit, LocalDate day)
    {
        if (double.IsNaN(limit))
            throw new ArgumentOutOfRangeException(nameof(limit), limit, "A limit is a number.");
        int start = Math.Max(0, Grid.IndexFrom(day.AtMidnight()) - First);
        int end = Math.Min(Count, Grid.IndexFrom(day.PlusDays(1).AtMidnight()) - First);
        return start < end
            ? Highest(start, end - start).ChanceAbove(limit)
            : throw new ArgumentOutOfRangeException(nameof(day), day, "The forecast does not cover this day.");
    }

    /// <inheritdoc/>
    public IEnumerator<ForecastPoint> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The highest reading among these points, sampled once however many views ask.</summary>
    internal PeakDistribution Highest(int start, int count) =>
        LazyInitializer
            .EnsureInitialized(ref peaks)
            .GetOrAdd((start, count), _ =>
                new(
                    (Bands ?? throw new InvalidOperationException("This model was fitted without quantiles.")).Slice(
                        start,
                        count,
                        Bands.Floor
                    )
                )
            );

    /// <summary>The same, with one more notice.</summary>
    internal Forecast With(Notice notice) =>
        new(Grid, OriginIndex, First, values, Bands)
        {
            Series = Series,
            Unit = Unit,
            Notices = [.. Notices, notice],
            TrackRecord = TrackRecord,
            Means = Means,
        };

    /// <summary>Each interval moved, with its bands, to another expected value.</summary>
    internal Forecast WithMeans(double[] means)
    {
        Bands moved = Bands!.Shifted([.. means.Select((mean, index) => mean - this[index].Mean)]);
        return new(Grid, OriginIndex, First, [.. means.Select((_, index) => moved.Quantile(index, 0.5))], moved)
        {
            Series = Series,
            Unit = Unit,
            Notices = Notices,
            TrackRecord = TrackRecord,
            Means = means,
        };
    }
}
