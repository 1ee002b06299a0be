using Wattcast.Models.Pretrained.Inputs;

namespace Wattcast.Pretraining.Corpus;

/// <summary>Makes new series from old ones. Each result has arrays of its own.</summary>
internal static class Reshaping
{
    /// <summary>So many days, from one that is counted from the series' first.</summary>
    public static ClockSeries Crop(this ClockSeries series, int first, int days)
    {
        Range positions = (first * series.Slots)..((first + days) * series.Slots);
        return series.Map(values => values[positions]) with
        {
            FirstDay = series.FirstDay + first,
            Types = series.Types[first..(first + days)],
        };
    }

    /// <summary>Means over longer slots, which must each hold a whole number of the old ones.</summary>
    public static ClockSeries Coarsen(this ClockSeries series, int slots)
    {
        int parts = series.Slots / slots;
        return series.Map(values => Means(values, parts)) with { Slots = slots };
    }

    /// <summary>Adds another meter's load in place, on the days that both have. Its gaps count as its mean.</summary>
    public static void AddMeter(this ClockSeries series, ClockSeries other, float factor)
    {
        int shift = (series.FirstDay - other.FirstDay) * series.Slots;
        float mean = other.Load.MeanSize();
        for (int at = 0; at < series.Load.Length; at++)
        {
            bool isKnown = at + shift >= 0 && at + shift < other.Load.Length && !float.IsNaN(other.Load[at + shift]);
            series.Load[at] += factor * (isKnown ? other.Load[at + shift] : mean);
        }
    }

    /// <summary>Of a sample of the values that are there; zero if none is.</summary>
    public static float MeanSize(this float[] values)
    {
        // A prime, so that the sample visits every time of day.
        const int Spacing = 7;
        float sum = 0;
        int count = 0;
        for (int at = 0; at < values.Length; at += Spacing)
        {
            if (float.IsNaN(values[at]))
                continue;
            sum += Math.Abs(values[at]);
            count++;
        }
        return sum / Math.Max(1, count);
    }

    private static ClockSeries Map(this ClockSeries series, Func<float[], float[]> map) =>
        series with
        {
            Load = map(series.Load),
            Temperature = series.Temperature is null ? null : map(series.Temperature),
            Irradiance = series.Irradiance is null ? null : map(series.Irradiance),
            Other = series.Other is null ? null : map(series.Other),
        };

    private static float[] Means(float[] values, int parts)
    {
        float[] means = new float[values.Length / parts];
        for (int at = 0; at < means.Length; at++)
        {
            foreach (float value in values.AsSpan(at * parts, parts))
                means[at] += value / parts;
        }
        return means;
    }
}
