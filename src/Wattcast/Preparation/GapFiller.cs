using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>
/// Gives every interval a plausible value, so that it can feed a model. A short gap gets a straight line. A long one
/// gets the same time on a nearby day, or failing that the nearest value.
/// </summary>
/// <param name="shortHours">The longest gap that a line bridges.</param>
/// <param name="dayOffsets">Where to look, in order of preference, in days from the missing value.</param>
internal sealed class GapFiller(double shortHours, int[] dayOffsets)
{
    /// <summary>Load repeats by the week more than by the day.</summary>
    public static GapFiller ForLoad { get; } = new(shortHours: 2, [-7, -14, 7, -1, 14, 1]);

    /// <summary>Weather changes slowly, and knows no week.</summary>
    public static GapFiller ForInputs { get; } = new(shortHours: 6, [-1, 1]);

    /// <param name="values">Filled in place; all zero if none is known.</param>
    /// <param name="grid">On which <c>values[0]</c> is interval <paramref name="first"/>.</param>
    /// <param name="first">See <paramref name="grid"/>.</param>
    /// <param name="sources">If given, takes for each filled value the position of the latest one that it used.</param>
    public void Fill(Span<double> values, TimeGrid grid, int first, int[]? sources = null)
    {
        foreach (Stretch gap in Stretch.Missing(values))
        {
            bool hasBefore = gap.Start > 0;
            bool hasAfter = gap.End < values.Length;
            bool isBridged = hasBefore && hasAfter && gap.Length * grid.Step.TotalHours <= shortHours;
            int nearest = hasBefore ? gap.Start - 1 : gap.End;
            for (int index = gap.Start; index < gap.End; index++)
            {
                int source = isBridged ? gap.End : (SameTime(values, grid, first, index) ?? nearest);
                if (source == values.Length)
                {
                    values.Clear();
                    return;
                }
                values[index] = isBridged ? OnLine(values, gap, index) : values[source];
                sources?[index] = Math.Max(source, sources[source]);
            }
        }
    }

    private static double OnLine(ReadOnlySpan<double> values, Stretch gap, int index)
    {
        double before = values[gap.Start - 1];
        return before + (values[gap.End] - before) * (index - gap.Start + 1) / (gap.Length + 1);
    }

    private int? SameTime(ReadOnlySpan<double> values, TimeGrid grid, int first, int index)
    {
        foreach (int days in dayOffsets)
        {
            int other = grid.AddDays(first + index, days) - first;
            if ((uint)other < (uint)values.Length && !double.IsNaN(values[other]))
                return other;
        }
        return null;
    }
}
