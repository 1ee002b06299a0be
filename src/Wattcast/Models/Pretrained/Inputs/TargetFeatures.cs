using System.Runtime.CompilerServices;
using Wattcast.Series;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// What the network is told of a target, beside its analogs. Trained weights depend on each value and its place, so a
/// change needs a new <see cref="PretrainedNetwork.Version"/>.
/// </summary>
internal static class TargetFeatures
{
    public const int Count =
        SameTimeLoads.Candidates
        + SameTimeLoads.Others
        + Origin.FeatureCount
        + TimeFeatures
        + CalendarFeatures
        + ShapeFeatures
        + 3 * InputFeatures
        + TemperatureFeatures;

    private const int TimeFeatures = 14;
    private const int CalendarFeatures = 19;
    private const int ShapeFeatures = 12;
    private const int InputFeatures = 9;
    private const int TemperatureFeatures = 10;

    // With fewer days, the time of year could only mislead.
    private const int DaysForSeasons = 350;

    // Training has no finer step, no longer lead and no longer history, so these features stop there.
    private const int MostSlots = 288;
    private const float MostLeadHours = 35 * 24;

    /// <summary>Returns how many it wrote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(in Target target, Span<float> row)
    {
        var features = new FeatureWriter(row);
        SiteContext site = target.Site;
        SameTimeLoads.Write(target, ref features);
        features.Add(target.Origin.Features);
        WriteTime(target, ref features);
        WriteCalendar(target, ref features);
        WriteShape(target, ref features);
        WriteInput(target, target.Temperature, site.Temperature?.Profile, ref features);
        WriteInput(target, target.Irradiance, site.Irradiance, ref features);
        WriteInput(target, target.Other, site.Other, ref features);
        WriteTemperature(target, ref features);
        return features.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteTime(in Target target, ref FeatureWriter features)
    {
        int slots = target.Site.Series.Slots;
        float hours = Math.Min(MostLeadHours, (target.Lead + 0.5f) * 24 / slots);
        features.Add(MathF.Log(hours) - 2.5f);
        features.Add(2 / (1 + hours));
        features.Add(2 / (1 + hours / 6));
        features.Add(target.LagDays == 1);
        features.Add(MathF.Log(Math.Min(MostSlots, slots) / 24f));
        features.Add(MathF.Log(1 + target.Origin.Days) - 4);

        double angle = Math.Tau * (target.Position % slots + 0.5) / slots;
        features.AddAngle(angle);
        features.AddAngle(2 * angle);
        features.AddAngle(4 * angle);
        features.AddAngle(Math.Tau * (target.Origin.Position % slots) / slots);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteCalendar(in Target target, ref FeatureWriter features)
    {
        SiteContext site = target.Site;
        int day = target.Day;
        int lastDay = (target.Origin.Position - 1) / site.Series.Slots;
        var clock = ClockTime.OfDay(site.Series.FirstDay + day);
        foreach (int weekday in (ReadOnlySpan<int>)[0, 4, 5, 6])
            features.Add(clock.Weekday == weekday);
        features.Add(target.IsOff);
        features.Add(site.IsHoliday[day]);
        features.Add(site.IsClosed[day]);
        features.Add(site.IsYearEnd[day]);
        features.Add(site.IsOff[day - 1]);
        features.Add(site.IsOff[day + 1]);
        features.Add(site.IsHoliday[day - 1]);
        features.Add(site.IsHoliday[day + 1]);
        features.Add(site.IsOff[day - target.LagDays]);
        features.Add(site.IsOff[lastDay]);
        features.Add(site.IsHoliday[lastDay] + site.IsClosed[lastDay]);
        features.Add(site.IsYearEnd[lastDay]);
        features.Add(site.IsYearEnd[lastDay - 7]);
        if (target.Origin.Days >= DaysForSeasons)
            features.AddAngle(clock.YearAngle);
        else
            features.AddZeros(2);
    }

    /// <summary>
    /// The profile and the anomalies around the target's time of day, and where they stand in the long run.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteShape(in Target target, ref FeatureWriter features)
    {
        Origin origin = target.Origin;
        ClockSeries series = target.Site.Series;
        Track load = target.Site.Load;
        SlotTable profile = load.Profile.For(target.IsOff);
        foreach (int shift in (ReadOnlySpan<int>)[-series.SlotsIn(1), -1, 1, series.SlotsIn(1)])
        {
            int position = target.Lag + shift;
            features.Add(target.Scaled(profile[position < origin.Position ? position : position - series.Slots]));
        }
        int weeks = (target.LagDays + 6) / 7;
        foreach (int days in (ReadOnlySpan<int>)[target.LagDays, target.LagDays + 1, 7 * weeks, 7 * weeks + 7])
            features.Add(load.NearAnomalies[target.Around(target.Position - days * series.Slots)] * origin.PerScale);
        features.Add(target.Scaled(origin.Level));
        features.Add(load.Climate.Score(target.Base, origin.Days));
        features.Add(load.Climate.Score(origin.Level, origin.Days));
        features.Add(load.Climate.Deviation(origin.Days) * origin.PerScale / 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteInput(in Target target, InputEffect? effect, DayProfile? input, ref FeatureWriter features)
    {
        if (effect is null || input is null)
        {
            features.AddZeros(InputFeatures);
            return;
        }
        float value = input.Values[target.Position];
        float anomaly = (value - input.For(target.IsOff)[target.Lag]) * effect.PerUnit;
        anomaly = Math.Clamp(anomaly, -InputEffect.Limit, InputEffect.Limit);
        features.Add(true);
        features.Add(anomaly);
        features.Add((value - input.Values[target.Lag]) * effect.PerUnit);
        features.Add(effect.LastDay);
        features.Add(2 * effect.Correlation);
        features.Add(effect.WeekSlope * anomaly);
        features.Add(effect.MonthSlope * anomaly);
        features.Add(effect.MonthSlope * effect.LastDay);
        features.Add(effect.MonthSlope * effect.Latest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteTemperature(in Target target, ref FeatureWriter features)
    {
        if (
            target.Temperature is not { } effect
            || target.Site is not { Temperature: { } air, SmoothTemperature: { } smooth }
        )
        {
            features.AddZeros(TemperatureFeatures);
            return;
        }
        int days = target.Origin.Days;
        float now = air.Profile.Values[target.Position];
        features.Add(air.Climate.Score(now, days));
        features.Add(air.Climate.Score(smooth[target.Position], days));
        features.Add(air.Climate.Score(air.Profile.For(target.IsOff)[target.Lag], days));
        features.Add((smooth[target.Position] - smooth[target.Lag]) * effect.PerUnit);
        features.Add((now - air.Profile.Values[target.Position - target.Site.Series.SlotsIn(2)]) * effect.PerUnit);
        features.Add(air.NearAnomalies[target.Around(target.Lag)] * effect.PerUnit);
        features.Add(air.DayAnomalies[target.Position] * effect.PerUnit);
        features.Add(air.Climate.Deviation(days) * effect.PerUnit / 3);
        features.Add(effect.Latest);
        features.Add(effect.WeekSlope);
    }
}
