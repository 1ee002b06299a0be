using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Pretraining.Corpus;
using Wattcast.Series;

namespace Wattcast.Pretraining.Generated;

/// <summary>
/// Made-up sites, for what a corpus lacks: shifts, other weekends, fine steps, heat pumps, cars, sun and wind.
/// The ranges are wide guesses at real sites, and none is fitted.
/// </summary>
internal static class GeneratedSite
{
    private static readonly int[][] Weekends =
    [
        [5, 6],
        [5, 6],
        [5, 6],
        [5, 6],
        [6],
        [4, 5],
        [4],
        [3, 4],
        [6, 0],
    ];

    private enum Kind
    {
        Home,
        Workplace,
        Region,
    }

    public static ClockSeries Draw(int days, int slots, SeededRandom random)
    {
        var series = new ClockSeries(slots, 14_000 + random.Next(7000), new DayType[days], new float[days * slots]);
        bool[] isOff = DrawCalendar(series, random);
        Kind kind = random.OneOf(Kind.Home, Kind.Workplace, Kind.Workplace, Kind.Region, Kind.Region);
        bool hasShifts = kind == Kind.Workplace;
        float[] occupancy = hasShifts ? Routine.Shifts(series, isOff, random) : Routine.Living(series, isOff, random);
        float standby = kind == Kind.Region ? random.Between(0.7, 2) : random.LogBetween(0.03, 1.5);
        for (int at = 0; at < occupancy.Length; at++)
            series.Load[at] = standby + occupancy[at];

        bool isSouthern = random.Chance(0.3);
        float[] celsius = GeneratedWeather.Temperature(series, isSouthern, random);
        if (random.Chance(kind == Kind.Region ? 0.9 : 0.6))
            Equipment.AddHeatPump(series, celsius, occupancy, (standby + 0.5f) * random.LogBetween(0.1, 1.2), random);
        if (kind != Kind.Region)
            AddMachines(series, occupancy, kind, random);
        AddNoise(series, kind == Kind.Region ? random.LogBetween(0.004, 0.04) : random.LogBetween(0.008, 0.15), random);

        series = series with
        {
            Temperature = GeneratedWeather.Reported(celsius, slots, 0, random.Between(0, 1.2), random),
        };
        series = random.Chance(0.25) ? WithSolar(series, isSouthern, from: 0, random) : series;
        return random.Chance(0.12) ? WithWind(series, random) : series;
    }

    /// <summary>With a solar roof from a position on, and mostly with the irradiance that drives it.</summary>
    public static ClockSeries WithSolar(ClockSeries series, bool isSouthern, int from, SeededRandom random)
    {
        float[] irradiance = GeneratedWeather.Irradiance(series, isSouthern, random);
        // Sometimes there is irradiance and no roof, so that the network learns to look for its effect.
        float size = random.Chance(0.15) ? 0 : series.Load.MeanSize() * random.LogBetween(0.1, 5);
        Equipment.AddSolar(series, irradiance, size, from, random);
        float[] reported = GeneratedWeather.Reported(irradiance, series.Slots, random.Between(0, 0.3), 0, random);
        return series with { Irradiance = random.Chance(0.7) ? reported : null };
    }

    /// <summary>With the wind as its other input, and mostly with turbines or draughts that follow it.</summary>
    public static ClockSeries WithWind(ClockSeries series, SeededRandom random)
    {
        float[] wind = GeneratedWeather.Wind(series, random);
        float size = series.Load.MeanSize() * random.OneOf(0, 0, -0.2f, 1, 1, 1) * random.LogBetween(0.1, 4);
        Equipment.AddTurbines(series, wind, size, random);
        return series with
        {
            Other = GeneratedWeather.Reported(wind, series.Slots, random.Between(0, 0.25), 0, random),
        };
    }

    /// <summary>Writes the days' declared types, and returns the days that the site really takes off.</summary>
    private static bool[] DrawCalendar(ClockSeries series, SeededRandom random)
    {
        int[] weekend = random.OneOf<int[]>(Weekends);
        int[] declared = random.Chance(0.5) ? weekend : Weekends[0];
        HashSet<int> holidays = [.. Enumerable.Range(0, 11).Select(_ => random.Next(365))];
        bool[] isOff = new bool[series.Days];
        for (int day = 0; day < series.Days; day++)
        {
            ClockTime clock = ClockTime.OfDay(series.FirstDay + day);
            bool isHoliday = holidays.Contains(clock.Date.DayOfYear);
            DayType ordinary = declared.Contains(clock.Weekday) ? DayType.Weekend : DayType.Working;
            series.Types[day] = isHoliday ? DayType.Holiday : ordinary;
            isOff[day] = isHoliday || weekend.Contains(clock.Weekday);
        }
        return isOff;
    }

    private static void AddMachines(ClockSeries series, float[] occupancy, Kind kind, SeededRandom random)
    {
        for (int machine = random.Next(3) + (kind == Kind.Home ? 1 : 0); machine > 0; machine--)
        {
            float power = random.LogBetween(0.1, kind == Kind.Home ? 8 : 2);
            Equipment.AddRuns(series, occupancy, power, random.LogBetween(0.05, 2), random.LogBetween(1, 25), random);
        }
        for (int timer = random.Next(3); timer > 0; timer--)
            Equipment.AddTimer(series, random.LogBetween(0.05, 1.5), random);
        if (kind == Kind.Home && random.Chance(0.3))
            Equipment.AddCharger(series, random.Between(3, 12), fromDay: 0, random);
    }

    /// <summary>Noise that lasts a reading, hours, and weeks, in proportion to the load.</summary>
    private static void AddNoise(ClockSeries series, float size, SeededRandom random)
    {
        float[] hours = random.Wander(series.Load.Length, series.Slots * random.LogBetween(0.04, 0.6));
        float[] weeks = random.Wander(series.Load.Length, series.Slots * random.LogBetween(3, 100));
        float quick = size * random.Between(0.1, 1.2);
        float lasting = size * random.Between(0, 1.2);
        float slow = Math.Min(0.2f, size * random.Between(0, 3));
        for (int at = 0; at < series.Load.Length; at++)
            series.Load[at] *= Math.Max(0, 1 + quick * random.Noise() + lasting * hours[at] + slow * weeks[at]);
    }
}
