namespace Wattcast.Preparation;

/// <summary>Summaries of a few values.</summary>
internal static class Statistics
{
    /// <summary>Sorts the values in place. NaN if there are none.</summary>
    public static double Median(Span<double> values)
    {
        values.Sort();
        return QuantileOfSorted(values, 0.5);
    }

    public static double QuantileOfSorted(ReadOnlySpan<double> sorted, double level)
    {
        if (sorted.IsEmpty)
            return double.NaN;
        double position = level * (sorted.Length - 1);
        int below = (int)position;
        int above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }

    /// <summary>The mean and standard deviation, skipping NaN; zeros if there is nothing else.</summary>
    public static (double Mean, double Deviation) Moments(ReadOnlySpan<double> values)
    {
        double count = 0;
        double mean = 0;
        double squares = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                continue;
            double step = value - mean;
            count++;
            mean += step / count;
            squares += step * (value - mean);
        }
        return (mean, count == 0 ? 0 : Math.Sqrt(squares / count));
    }

    /// <summary>The least and the greatest, skipping NaN. With nothing else they are infinite, and crossed.</summary>
    public static (double Lowest, double Highest) Extremes(ReadOnlySpan<double> values)
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (double value in values)
        {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }
        return (lowest, highest);
    }

    public static double Dot(ReadOnlySpan<float> row, double[] weights)
    {
        double sum = 0;
        for (int column = 0; column < row.Length; column++)
            sum += row[column] * weights[column];
        return sum;
    }
}
