namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>The load or the temperature, with the trailing means that samples read of it.</summary>
internal sealed class Track
{
    /// <summary>The span of <see cref="NearAnomalies"/>.</summary>
    public const double NearHours = 3;

    public Track(ClockSeries series, float[] values)
    {
        int slots = series.Slots;
        Profile = new DayProfile(series, values);
        Climate = new Climate(Profile.Filled, slots);
        NearAnomalies = new SlotTable(Trailing.Means(Profile.Anomalies, series.SlotsIn(NearHours)), slots);
        DayAnomalies = new SlotTable(Trailing.Means(Profile.Anomalies, slots), slots);
    }

    public DayProfile Profile { get; }

    public Climate Climate { get; }

    /// <summary>The mean anomaly of the last three hours.</summary>
    public SlotTable NearAnomalies { get; }

    /// <summary>The mean anomaly of the last 24 hours.</summary>
    public SlotTable DayAnomalies { get; }
}
