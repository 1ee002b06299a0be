using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Gives every interval a plausible value, so that it can feed a model.</summary>
internal static class GapFiller
{
    /// <summary>Short gaps get a straight line. Long ones get the same time in nearby cycles, or failing that the nearest value.</summary>
    /// <param name="values">Filled in place; all zero if none is known.</param>
    /// <param name="grid">On which <c>values[0]</c> is interval <paramref name="first"/>.</param>
    /// <param name="first">See <paramref name="grid"/>.</param>
    /// <param name="shortHours">The longest gap that a line bridges.</param>
    /// <param name="dayOffsets">Where to look, in order of preference, in days from the missing value.</param>
    public static void Fill(
        Span<double> values,
        TimeGrid grid,
        int first,
        double shortHours,
        ReadOnlySpan<int> dayOffsets
    )
    {
        foreach (Stretch gap in Stretch.Missing(values))
        {
            double before = gap.Start > 0 ? values[gap.Start - 1] : double.NaN,
                after = gap.End < values.Length ? values[gap.End] : double.NaN;
            bool bridged = gap.Length * grid.Step.TotalHours <= shortHours && !double.IsNaN(before + after);
            double nearest =
                !double.IsNaN(before) ? before
                : !double.IsNaN(after) ? after
                : 0;
            for (int index = gap.Start; index < gap.End; index++)
            {
                double value = bridged
                    ? before + (after - before) * (index - gap.Start + 1) / (gap.Length + 1)
                    : double.NaN;
                for (int tried = 0; tried < dayOffsets.Length && double.IsNaN(value); tried++)
                {
                    int other = grid.AddDays(first + index, dayOffsets[tried]) - first;
                    value = (uint)other < (uint)values.Length ? values[other] : double.NaN;
                }
                values[index] = double.IsNaN(value) ? nearest : value;
            }
        }
    }
}
