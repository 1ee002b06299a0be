namespace Wattcast.Preparation;

/// <summary>The mean of any stretch of values in constant time.</summary>
internal sealed class RunningSums
{
    private readonly double[] sums;
    private readonly int first;

    /// <param name="values">With no NaN.</param>
    /// <param name="first">The index that <c>values[0]</c> goes by.</param>
    /// <param name="absolute">Whether to add up sizes.</param>
    public RunningSums(ReadOnlySpan<double> values, int first, bool absolute = false)
    {
        this.first = first;
        sums = new double[values.Length + 1];
        for (int index = 0; index < values.Length; index++)
            sums[index + 1] = sums[index] + (absolute ? Math.Abs(values[index]) : values[index]);
    }

    /// <summary>
    /// From <paramref name="start"/> up to but not including <paramref name="end"/>, narrowed to what there is, and
    /// never to nothing.
    /// </summary>
    public double Mean(int start, int end)
    {
        int from = Math.Clamp(start - first, 0, sums.Length - 2);
        int to = Math.Clamp(end - first, from + 1, sums.Length - 1);
        return (sums[to] - sums[from]) / (to - from);
    }
}
