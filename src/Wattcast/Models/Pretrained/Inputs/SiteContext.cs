using Wattcast.Series;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// All that samples read of a site. Nothing in it looks forward, and a sample reads load only from before its origin,
/// so it serves every origin. Threads may share it.
/// </summary>
internal sealed class SiteContext
{
    // Buildings follow the air with about this half-life.
    private const double ThermalHalfLifeHours = 8;

    // A daily series has no shape within a day, so its level is that of a week.
    private const int LeastLevelReadings = 7;

    public SiteContext(ClockSeries series)
    {
        Series = series;
        int slots = series.Slots;
        Load = new Track(series, series.Load);
        Levels = Trailing.Means(Load.Profile.Filled, Math.Max(slots, LeastLevelReadings));
        LevelTable = new SlotTable(Levels, slots);
        LoadAnomalies = new SlotTable(Load.Profile.Anomalies, slots);
        FilledLoad = new SlotTable(Load.Profile.Filled, slots);
        if (series.Temperature is { } temperature)
        {
            Temperature = new Track(series, temperature);
            float[] smoothed = Trailing.Smoothed(Temperature.Profile.Filled, ThermalHalfLifeHours * slots / 24);
            SmoothTemperature = new SlotTable(smoothed, slots);
        }
        Irradiance = series.Irradiance is null ? null : new DayProfile(series, series.Irradiance);
        Other = series.Other is null ? null : new DayProfile(series, series.Other);
        IsOff = ByDay(day => series.Types[day] == DayType.Working ? 0 : 1);
        IsHoliday = ByDay(day => series.Types[day] == DayType.Holiday ? 1 : 0);
        IsClosed = ByDay(day => series.Types[day] == DayType.Closed ? 1 : 0);
        IsYearEnd = ByDay(day => DayCalendar.IsYearEnd(series.FirstDay + day) ? 1 : 0);
        Weekdays = ByDay(day => ClockTime.OfDay(series.FirstDay + day).Weekday);
        DayNumbers = ByDay(day => day);
    }

    public ClockSeries Series { get; }

    public Track Load { get; }

    /// <summary>[position]: the mean load of the last 24 hours.</summary>
    public float[] Levels { get; }

    public SlotTable LevelTable { get; }

    public SlotTable LoadAnomalies { get; }

    public SlotTable FilledLoad { get; }

    public Track? Temperature { get; }

    public SlotTable? SmoothTemperature { get; }

    public DayProfile? Irradiance { get; }

    public DayProfile? Other { get; }

    // These have one slot, so their positions are days.
    public SlotTable IsOff { get; }

    public SlotTable IsHoliday { get; }

    public SlotTable IsClosed { get; }

    public SlotTable IsYearEnd { get; }

    public SlotTable Weekdays { get; }

    public SlotTable DayNumbers { get; }

    private SlotTable ByDay(Func<int, float> value) => new([.. Enumerable.Range(0, Series.Days).Select(value)], 1);
}
