using Wattcast.Series;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// One position to forecast from an origin. The network sees loads as scales above <see cref="Base"/>.
/// </summary>
internal readonly struct Target
{
    public Target(Origin origin, int position)
    {
        ClockSeries series = origin.Site.Series;
        Origin = origin;
        // In an hour that the clocks repeat, the target may share its position with a reading.
        Position = Math.Max(position, origin.Position);
        Day = Position / series.Slots;
        LagDays = Lead / series.Slots + 1;
        Lag = Position - LagDays * series.Slots;
        Type = series.Types[Day];
        Profile = Lag >= 0 ? origin.Site.Load.Profile.For(IsOff)[Lag] : origin.Level;
        Base = Type == DayType.Closed ? LastClosedLoad() : Profile;
        Temperature = Where(origin.Temperature, series.Temperature);
        Irradiance = Where(origin.Irradiance, series.Irradiance);
        Other = Where(origin.Other, series.Other);
    }

    public Origin Origin { get; }

    public SiteContext Site => Origin.Site;

    public int Position { get; }

    public int Day { get; }

    public int Lead => Position - Origin.Position;

    /// <summary>Days back to the last one on which this time of day is known.</summary>
    public int LagDays { get; }

    /// <summary>That time's position; negative if the readings start later.</summary>
    public int Lag { get; }

    public DayType Type { get; }

    public bool IsOff => Type != DayType.Working;

    /// <summary>The running mean of like days at this time, in the load's unit.</summary>
    public float Profile { get; }

    /// <summary>The profile, or on a closed day the load of the last one.</summary>
    public float Base { get; }

    /// <summary>Null unless the input is known both lately and at the target.</summary>
    public InputEffect? Temperature { get; }

    public InputEffect? Irradiance { get; }

    public InputEffect? Other { get; }

    public float Scaled(float load) => (load - Base) * Origin.PerScale;

    public double Load(float scaled) => Base + (double)scaled * Origin.Scale;

    /// <summary>Where the three hours around an earlier position end, or as near as is known.</summary>
    public int Around(int position) =>
        Math.Min(Origin.Position - 1, position + Site.Series.SlotsIn(Track.NearHours) / 2);

    private float LastClosedLoad()
    {
        ReadOnlySpan<float> loads = Site.Load.Profile.Values.UpTo(Lag);
        for (int day = loads.Length - 1; day >= 0; day--)
        {
            if (Site.Series.Types[day] == DayType.Closed && !float.IsNaN(loads[day]))
                return loads[day];
        }
        return Profile;
    }

    private InputEffect? Where(InputEffect? effect, float[]? input) =>
        input is null || float.IsNaN(input[Position]) ? null : effect;
}
