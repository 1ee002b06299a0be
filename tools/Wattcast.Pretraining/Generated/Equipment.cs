using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Pretraining.Generated;

/// <summary>Made-up plant that adds to a series' load in place. Sizes are in the load's unit.</summary>
internal static class Equipment
{
    /// <summary>A solar roof from a position on. Its inverter clips.</summary>
    public static void AddSolar(ClockSeries series, float[] irradiance, float size, int from, SeededRandom random)
    {
        float clip = random.Between(0.6, 1.1);
        for (int at = from; at < irradiance.Length; at++)
            series.Load[at] -= size * Math.Min(clip, irradiance[at]);
    }

    /// <summary>Turbines, whose output follows the cube of the wind up to their rating.</summary>
    public static void AddTurbines(ClockSeries series, float[] wind, float size, SeededRandom random)
    {
        float rated = random.Between(1.3, 2.2);
        for (int at = 0; at < wind.Length; at++)
        {
            float cube = wind[at] * wind[at] * wind[at] / (rated * rated * rated) * 3;
            series.Load[at] -= size * cube / (1 + cube);
        }
    }

    /// <summary>Heating below one temperature and cooling above another, through the building's thermal lag.</summary>
    /// <param name="series">The site.</param>
    /// <param name="celsius">For each position.</param>
    /// <param name="occupancy">For each position, about one when the site is in use.</param>
    /// <param name="size">The load that ten degrees add.</param>
    /// <param name="random">Draws the plant.</param>
    public static void AddHeatPump(
        ClockSeries series,
        float[] celsius,
        float[] occupancy,
        float size,
        SeededRandom random
    )
    {
        float[] lagged = Trailing.Smoothed(celsius, series.Slots * random.LogBetween(0.08, 1.2));
        float direct = random.Between(0, 0.8);
        float heating = random.Chance(0.7) ? size * random.Between(0.03, 0.1) : 0;
        float cooling = random.Chance(0.7) ? size * random.Between(0.03, 0.2) : 0;
        float heatsBelow = random.Between(10, 18);
        float coolsAbove = heatsBelow + random.Between(0, 7);
        float scheduled = random.Between(0, 1);
        float curve = random.Between(0, 0.05);
        for (int at = 0; at < celsius.Length; at++)
        {
            float felt = float.Lerp(lagged[at], celsius[at], direct);
            float cold = SoftHinge(heatsBelow - felt);
            float heat = SoftHinge(felt - coolsAbove);
            float demand = heating * cold * (1 + curve * cold) + cooling * heat * (1 + curve * heat);
            series.Load[at] += demand * float.Lerp(1, occupancy[at], scheduled);
        }
    }

    /// <summary>
    /// A car, or a storage heater, that draws its full power for some hours on some days, from a day on.
    /// </summary>
    public static void AddCharger(ClockSeries series, float power, int fromDay, SeededRandom random)
    {
        float usualHour = random.Between(17, 27) % 24;
        float hourSpread = random.Chance(0.5) ? 0 : random.Between(0.2, 2);
        float usualHours = random.Between(1.5, 6);
        float lengthSpread = random.Between(0.02, 0.5);
        float chance = random.Chance(0.4) ? 1 : random.Between(0.25, 0.95);
        for (int day = fromDay; day < series.Days; day++)
        {
            if (!random.Chance(chance))
                continue;
            double hours = usualHours * Math.Exp(lengthSpread * random.Noise());
            AddRun(series, day * 24 + usualHour + hourSpread * random.Noise(), hours, power);
        }
    }

    /// <summary>
    /// Kettles, ovens or batches: short runs that start at random, more often when the site is in use.
    /// </summary>
    public static void AddRuns(
        ClockSeries series,
        float[] occupancy,
        float power,
        float hours,
        float perDay,
        SeededRandom random
    )
    {
        int tries = (int)(perDay * series.Days);
        float sizeSpread = random.Between(0, 0.6);
        for (int attempt = 0; attempt < tries; attempt++)
        {
            double start = random.NextDouble() * series.Days * 24;
            if (!random.Chance(occupancy[(int)(start * series.Slots / 24)]))
                continue;
            float size = power * MathF.Exp(sizeSpread * random.Noise());
            AddRun(series, start, hours * Math.Exp(0.5 * random.Noise()), size);
        }
    }

    /// <summary>A machine on a timer, on working days or on all.</summary>
    public static void AddTimer(ClockSeries series, float power, SeededRandom random)
    {
        float start = random.Next(96) / 4f;
        float hours = random.LogBetween(0.25, 10);
        bool everyDay = random.Chance(0.5);
        int onlyWeekday = random.Chance(0.2) ? random.Next(7) : -1;
        for (int day = 0; day < series.Days; day++)
        {
            bool isDue = onlyWeekday >= 0 ? day % 7 == onlyWeekday : everyDay || series.Types[day] == DayType.Working;
            if (isDue)
                AddRun(series, day * 24 + start, hours, power);
        }
    }

    private static float SoftHinge(float degrees) => (degrees + MathF.Sqrt(degrees * degrees + 6)) / 2;

    private static void AddRun(ClockSeries series, double startHour, double hours, float power)
    {
        double start = Math.Max(0, startHour) * series.Slots / 24;
        double end = Math.Min(series.Load.Length, start + hours * series.Slots / 24);
        for (int at = (int)start; at < end; at++)
            series.Load[at] += power * (float)(Math.Min(end, at + 1) - Math.Max(start, at));
    }
}
