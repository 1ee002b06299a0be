using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Pretraining.Generated;

/// <summary>Made-up weather for each position of a series, in a climate drawn at random.</summary>
internal static class GeneratedWeather
{
    // Radians after New Year.
    private const double Midsummer = 2.96;
    private const double WarmestDay = 3.45;
    private const double AxialTilt = 0.409;

    /// <summary>In degrees Celsius: the seasons, the day, and fronts that last some days.</summary>
    public static float[] Temperature(ClockSeries series, bool isSouthern, SeededRandom random)
    {
        int slots = series.Slots;
        float seasonal = random.Between(1, 15) * (isSouthern ? -1 : 1);
        float mean = random.Between(24, 30) - Math.Abs(seasonal) * random.Between(0.8, 2);
        float daily = random.Between(1.5, 7);
        float stormy = 0.7f + Math.Abs(seasonal) * random.Between(0.15, 0.35);
        float[] fronts = Trailing.Smoothed(random.Wander(series.Load.Length, 2.0 * slots), slots / 8.0);
        float[] clearness = random.Wander(series.Load.Length, slots);
        float[] shape = ByTimeOfDay(slots, hour => Math.Cos(Math.Tau * (hour - 15) / 24));
        float[] values = new float[series.Load.Length];
        for (int day = 0, at = 0; day < series.Days; day++)
        {
            float level = mean + seasonal * (float)Math.Cos(YearAngle(series, day) - WarmestDay);
            for (int slot = 0; slot < slots; slot++, at++)
                values[at] = level + stormy * fronts[at] + daily * (1 + 0.3f * clearness[at]) * shape[slot];
        }
        return values;
    }

    /// <summary>As a share of the overhead sun's: its height, dimmed by clouds.</summary>
    public static float[] Irradiance(ClockSeries series, bool isSouthern, SeededRandom random)
    {
        int slots = series.Slots;
        double latitude = random.Between(0.2, 1.05) * (isSouthern ? -1 : 1);
        float noon = random.Between(11.7, 13.5);
        float sunny = random.Between(-0.3, 1.5);
        float[] clouds = random.Wander(series.Load.Length, slots * random.Between(0.2, 0.8));
        float[] hourAngles = ByTimeOfDay(slots, hour => Math.Cos(Math.Tau * (hour - noon) / 24));
        float[] values = new float[series.Load.Length];
        for (int day = 0, at = 0; day < series.Days; day++)
        {
            double declination = AxialTilt * Math.Cos(YearAngle(series, day) - Midsummer);
            float offset = (float)(Math.Sin(latitude) * Math.Sin(declination));
            float swing = (float)(Math.Cos(latitude) * Math.Cos(declination));
            for (int slot = 0; slot < slots; slot++, at++)
            {
                float clear = Math.Clamp(0.55f + 0.35f * (sunny + clouds[at]), 0.1f, 1);
                values[at] = clear * Math.Max(0, offset + swing * hourAngles[slot]);
            }
        }
        return values;
    }

    /// <summary>With a mean of about one: the length of a wandering vector.</summary>
    public static float[] Wind(ClockSeries series, SeededRandom random)
    {
        double halfLife = series.Slots * random.Between(0.5, 1.5);
        float[] east = random.Wander(series.Load.Length, halfLife);
        float[] north = random.Wander(series.Load.Length, halfLife);
        for (int at = 0; at < east.Length; at++)
            east[at] = 0.8f * MathF.Sqrt(east[at] * east[at] + north[at] * north[at]);
        return east;
    }

    /// <summary>
    /// What a station some way off would report: each value times a wandering factor, plus an offset.
    /// </summary>
    public static float[] Reported(float[] values, int slots, float relative, float absolute, SeededRandom random)
    {
        float[] reported = random.Wander(values.Length, Math.Max(1, slots * random.Between(0.05, 0.4)));
        for (int at = 0; at < values.Length; at++)
            reported[at] = values[at] + reported[at] * (relative * values[at] + absolute);
        return reported;
    }

    /// <summary>A function of the hour, at the middle of each slot.</summary>
    public static float[] ByTimeOfDay(int slots, Func<double, double> atHour) =>
        [.. Enumerable.Range(0, slots).Select(slot => (float)atHour((slot + 0.5) * 24 / slots))];

    private static double YearAngle(ClockSeries series, int day) => ClockTime.OfDay(series.FirstDay + day).YearAngle;
}
