using System.Numerics.Tensors;

namespace Wattcast.Models.Structural;

/// <summary>
/// How the temperature moves within each day. It tells of the sun where no irradiance is given: a clear day warms fast
/// and cools fast, and a dull one stays level.
/// </summary>
internal sealed class DayShape
{
    public const int Width = Parts + 2 * SunSigns;

    private const int Parts = 8;
    private const int SunSigns = 5;

    // Differences within a day are small beside those between seasons.
    private const double Gain = 2;

    // In deviations. A rise or a fall beyond these says no more of the sky.
    private const double ClearRise = 0.2;
    private const double ClearFall = 0.15;

    private readonly float[] columns; // [day, column]
    private readonly double[] ranges;

    /// <param name="air">[bin], standardised.</param>
    /// <param name="slots">In a day.</param>
    /// <param name="days">Their calendar.</param>
    public DayShape(double[] air, int slots, DayColumns days)
    {
        ranges = new double[air.Length / slots];
        columns = new float[ranges.Length * Width];
        for (int day = 0; day < ranges.Length && slots >= Parts; day++)
        {
            ReadOnlySpan<double> hours = air.AsSpan(day * slots, slots);
            ranges[day] = TensorPrimitives.Max(hours) - TensorPrimitives.Min(hours) - 1;
            Write(hours, days.Seasons[day].Cos, columns.AsSpan(day * Width, Width));
        }
    }

    public ReadOnlySpan<float> this[int day] => columns.AsSpan(day * Width, Width);

    /// <summary>From the day's lowest to its highest, less one deviation.</summary>
    public double Range(int day) => ranges[day];

    private static void Write(ReadOnlySpan<double> day, double season, Span<float> row)
    {
        double mean = Mean(day, 0, 24);
        for (int part = 0; part < Parts; part++)
            row[part] = (float)(Gain * (Mean(day, 24 * part / Parts, 24 * (part + 1) / Parts) - mean));

        double rise = Mean(day, 12, 16) - Mean(day, 4, 7);
        double fall = Mean(day, 13, 17) - Mean(day, 21, 24);
        ReadOnlySpan<double> signs =
        [
            rise,
            fall,
            Math.Min(rise, fall),
            Math.Min(rise, ClearRise),
            Math.Min(fall, ClearFall),
        ];
        for (int sign = 0; sign < SunSigns; sign++)
        {
            row[Parts + sign] = (float)(Gain * signs[sign]);
            row[Parts + SunSigns + sign] = (float)(Gain * signs[sign] * season);
        }
    }

    private static double Mean(ReadOnlySpan<double> day, int fromHour, int toHour)
    {
        int first = fromHour * day.Length / 24;
        return TensorPrimitives.Average(day[first..Math.Max(first + 1, toHour * day.Length / 24)]);
    }
}
