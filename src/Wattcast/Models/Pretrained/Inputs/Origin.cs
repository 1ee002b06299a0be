using System.Runtime.CompilerServices;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>What the samples of one forecast share: the scale of the load, and how it has behaved lately.</summary>
internal sealed class Origin
{
    public const int FeatureCount = 21;

    private const int ScaleDays = 28;
    private const int LongScaleDays = 84;

    // Before any anomaly is known, one is taken to be this share of the load's swing around its level.
    private const float UsualAnomalyShare = 0.3f;

    // The scale stays above these shares of the longer run's, of the swing and of the level. So a site that lies
    // dormant, or repeats itself exactly, still has a scale in which its other days can be measured.
    private const float LeastShareOfLongScale = 0.25f;
    private const float LeastShareOfSwing = 0.02f;
    private const float LeastShareOfLevel = 1e-6f;

    // The quantiles of the last week come from at most this many readings.
    private const int MostSorted = 85;

    private static readonly float[] WeekLevels = [0.03f, 0.25f, 0.5f, 0.75f, 0.97f];

    /// <param name="site">It may reach past the origin.</param>
    /// <param name="position">Follows a reading.</param>
    public Origin(SiteContext site, int position)
    {
        Site = site;
        Position = position;
        Level = site.Levels[position - 1];
        float swing = LastDays(ScaleDays).MeanDistance(site.Load.Profile.Filled, site.Levels, lag: 0);
        float longScale = MeanAnomaly(LongScaleDays, prior: UsualAnomalyShare * swing);
        float least = Math.Max(LeastShareOfLongScale * longScale, LeastShareOfSwing * swing);
        Scale = Math.Max(
            MeanAnomaly(ScaleDays, prior: longScale),
            Math.Max(least, LeastShareOfLevel * Math.Abs(Level))
        );
        PerScale = float.IsNormal(Scale) ? 1 / Scale : 0;
        Temperature = InputEffect.Measure(site.Temperature?.Profile, site, position, PerScale);
        Irradiance = InputEffect.Measure(site.Irradiance, site, position, PerScale);
        Other = InputEffect.Measure(site.Other, site, position, PerScale);
        WriteFeatures(swing, longScale);
        SortLastWeek();
    }

    public SiteContext Site { get; }

    /// <summary>The first position that is not known.</summary>
    public int Position { get; }

    /// <summary>Whole days before it.</summary>
    public int Days => Position / Site.Series.Slots;

    /// <summary>The mean load of the last 24 hours.</summary>
    public float Level { get; }

    /// <summary>The usual size of an anomaly, in the load's unit. Zero only if the load has been zero.</summary>
    public float Scale { get; }

    public float PerScale { get; }

    public InputEffect? Temperature { get; }

    public InputEffect? Irradiance { get; }

    public InputEffect? Other { get; }

    public float[] Features { get; } = new float[FeatureCount];

    /// <summary>Quantiles of the last week's load at all times of day, in its unit.</summary>
    public float[] WeekQuantiles { get; } = new float[WeekLevels.Length];

    private Window LastDays(int days) => Window.Before(Position, days * Site.Series.Slots);

    /// <summary>The mean size of an anomaly, with the prior counting as half a day.</summary>
    private float MeanAnomaly(int days, float prior)
    {
        DayProfile load = Site.Load.Profile;
        Window window = LastDays(days);
        float priorCount = 0.5f * Site.Series.Slots;
        float sizes = window.SumOfSizes(load.Anomalies, load.Scored);
        return (sizes + priorCount * prior) / (window.Sum(load.Scored) + priorCount);
    }

    private void WriteFeatures(float swing, float longScale)
    {
        ClockSeries series = Site.Series;
        DayProfile load = Site.Load.Profile;
        float[] anomalies = load.Anomalies;
        var features = new FeatureWriter(Features);
        Window month = LastDays(ScaleDays);

        features.Add(anomalies[Position - 1] * PerScale);
        foreach (double hours in (ReadOnlySpan<double>)[1, 3, 8, 24, 72, 168])
            features.Add(Window.Before(Position, series.SlotsIn(hours)).Mean(anomalies) * PerScale);

        features.Add(MeanAnomaly(1, prior: 0) * PerScale);
        features.Add(MeanAnomaly(7, prior: Scale) * PerScale);
        features.Add(longScale * PerScale);
        features.Add(swing * PerScale / 2);

        // How anomalies persist, and how heavy their tails are.
        float squares = month.SumOfProducts(anomalies, anomalies, 0, PerScale) + 1;
        foreach (double hours in (ReadOnlySpan<double>)[1, 6, 24, 168])
            features.Add(2 * month.SumOfProducts(anomalies, anomalies, series.SlotsIn(hours), PerScale) / squares);
        features.Add(MathF.Sqrt(squares / month.Length));

        // The errors of repeating the last reading, yesterday and last week.
        foreach (int lag in (ReadOnlySpan<int>)[1, series.Slots, 7 * series.Slots])
            features.Add(month.MeanDistance(load.Filled, load.Filled, lag) * PerScale);

        Window lastDay = LastDays(1);
        features.Add(lastDay.Sum(load.Scored) / lastDay.Length);
        features.Add(MathF.Log(1 + LastDays(LongScaleDays).Sum(load.Scored) / series.Slots) - 2.5f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortLastWeek()
    {
        Window week = LastDays(7);
        Span<float> sorted = stackalloc float[Math.Min(MostSorted, week.Length)];
        for (int rank = 0; rank < sorted.Length; rank++)
            sorted[rank] = Site.Load.Profile.Filled[week.Start + (int)((long)rank * week.Length / sorted.Length)];
        sorted.Sort();
        for (int level = 0; level < WeekLevels.Length; level++)
            WeekQuantiles[level] = SameTimeLoads.Quantile(sorted, WeekLevels[level]);
    }
}
