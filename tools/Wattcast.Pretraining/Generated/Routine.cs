using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Pretraining.Generated;

/// <summary>When a made-up site is in use: for each position, from about zero to about one.</summary>
internal static class Routine
{
    /// <summary>Opening hours or shifts. Some sites work on days off, and some stand idle on working days.</summary>
    public static float[] Shifts(ClockSeries series, bool[] isOff, SeededRandom random)
    {
        double opens = random.Between(4, 10);
        double hours = random.OneOf(8, 8, 9, 10, 12, 14, 16, 16, 23.5);
        double ramp = random.LogBetween(0.05, 1.2);
        double lunch = random.Between(0, 0.7);
        float[] Day(double length) => GeneratedWeather.ByTimeOfDay(series.Slots, hour =>
            {
                double sinceOpening = (hour - opens + 24.25) % 24 - 0.25;
                double open = Rise(sinceOpening / ramp) * Rise((length - sinceOpening) / ramp);
                return open * (1 - lunch * Bump(hour, 12.5, 0.5));
            });

        float[] full = Day(hours);
        float[] brief = Day(hours * random.Between(0.4, 1));
        int briefWeekday = random.OneOf(-1, 4, 5);
        float offActivity = random.OneOf(0, 0, 0, 0.15f, 0.6f, 1);
        float extraDays = random.OneOf(0, 0, 0.05f, 0.3f);
        float idleDays = random.OneOf(0, 0, 0.02f, 0.12f);
        float[] busyness = random.Wander(series.Days, random.LogBetween(0.3, 10));
        float spread = random.LogBetween(0.02, 0.3);
        return Lay(series, day =>
        {
            bool works = isOff[day] ? random.Chance(extraDays) : !random.Chance(idleDays);
            bool isBrief = isOff[day] || ClockTime.OfDay(series.FirstDay + day).Weekday == briefWeekday;
            return (isBrief ? brief : full, (works ? 1 : offActivity) * MathF.Exp(spread * busyness[day]));
        });
    }

    /// <summary>A morning and an evening, which come later and flatter on days off.</summary>
    public static float[] Living(ClockSeries series, bool[] isOff, SeededRandom random)
    {
        double morning = random.Between(6, 9);
        double evening = random.Between(17, 21.5);
        double early = random.Between(0.1, 0.8);
        double width = random.Between(1, 2.5);
        float[] Day(double late, double midday) =>
            GeneratedWeather.ByTimeOfDay(series.Slots, hour =>
                early * Bump(hour, morning + late, 0.7 * width)
                + midday * Bump(hour, 13, 3.5)
                + 0.8 * Bump(hour, evening, width)
            );

        double workingMidday = random.Between(0, 0.9);
        float[] working = Day(0, workingMidday);
        float[] off = Day(random.Between(0.5, 2), workingMidday * random.Between(0.4, 1) + random.Between(0, 0.3));
        return Lay(series, day => (isOff[day] ? off : working, 1));
    }

    private static float[] Lay(ClockSeries series, Func<int, (float[] Shape, float Activity)> dayOf)
    {
        float[] occupancy = new float[series.Load.Length];
        for (int day = 0; day < series.Days; day++)
        {
            (float[] shape, float activity) = dayOf(day);
            for (int slot = 0; slot < series.Slots; slot++)
                occupancy[day * series.Slots + slot] = activity * shape[slot];
        }
        return occupancy;
    }

    private static double Rise(double x) => 1 / (1 + Math.Exp(-2 * x));

    private static double Bump(double hour, double centre, double width) =>
        Math.Exp(-0.5 * Math.Pow(Math.IEEERemainder(hour - centre, 24) / width, 2));
}
