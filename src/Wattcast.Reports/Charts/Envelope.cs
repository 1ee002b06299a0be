using Wattcast.Series;

namespace Wattcast.Reports.Charts;

/// <summary>
/// A line over a span of a grid, in bounded memory: it keeps the lowest and highest value of each stretch, so peaks
/// survive.
/// </summary>
internal sealed class Envelope
{
    private readonly int first,
        width;
    private readonly (int Index, double Value)[] lows,
        highs;

    /// <summary>
    /// For the intervals from <paramref name="first"/> up to <paramref name="end"/>. A span that fits is kept whole.
    /// </summary>
    public Envelope(int first, int end, int mostPoints = 9000)
    {
        int count = Math.Max(0, end - first);
        (this.first, width) = (first, count <= mostPoints ? 1 : (int)Math.Ceiling(count / (double)(mostPoints / 2)));
        lows =
        [
            .. Enumerable
                .Range(0, (count + width - 1) / width)
                .Select(stretch => (first + stretch * width, double.NaN)),
        ];
        highs = [.. lows];
    }

    public bool IsThinned => width > 1;

    /// <summary>In order of time. A stretch with no value is one NaN.</summary>
    public IEnumerable<(int Index, double Value)> Points =>
        lows.Zip(highs)
            .SelectMany(pair =>
                pair.First.Index == pair.Second.Index
                    ? [pair.First]
                    : new[] { pair.First, pair.Second }.Order().ToArray()
            );

    /// <summary>Of values that start at interval <paramref name="first"/>.</summary>
    public static Envelope Of(ReadOnlySpan<double> values, int first = 0, int mostPoints = 9000)
    {
        var envelope = new Envelope(first, first + values.Length, mostPoints);
        for (int index = 0; index < values.Length; index++)
            envelope.Add(first + index, values[index]);
        return envelope;
    }

    public void Add(int index, double value)
    {
        if (double.IsNaN(value))
            return;
        int stretch = (index - first) / width;
        if (!(lows[stretch].Value <= value))
            lows[stretch] = (index, value);
        if (!(highs[stretch].Value >= value))
            highs[stretch] = (index, value);
    }

    public Line ToLine(string name, TimeGrid grid) =>
        new(name, Positions.Times(grid, Points.Select(point => point.Index)), [.. Points.Select(point => point.Value)])
        {
            Width = 1.4,
        };
}
