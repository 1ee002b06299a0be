namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// How the load's anomalies have gone with those of a known input, over all times of day, up to an origin.
/// </summary>
/// <param name="PerUnit">One over the input's usual anomaly, which frees it of its unit.</param>
/// <param name="WeekSlope">Scales of load for a unit of the input, over the last week.</param>
/// <param name="MonthSlope">The same over four weeks.</param>
/// <param name="Correlation">Over four weeks.</param>
/// <param name="LastDay">The input's mean anomaly in the last 24 hours, in units.</param>
/// <param name="Latest">Its anomaly at the last reading, in units.</param>
internal sealed record InputEffect(
    float PerUnit,
    float WeekSlope,
    float MonthSlope,
    float Correlation,
    float LastDay,
    float Latest
)
{
    /// <summary>In units. Weather never strays further, so anything beyond is a fault.</summary>
    public const float Limit = 12;

    private const int UnitDays = 56;

    // A slope is shrunk as if this many days had shown none.
    private const float PriorDays = 1;

    // Of the recent readings, this share must have the input beside them.
    private const float LeastKnownShare = 0.4f;

    /// <summary>Null if the input has been absent or constant lately.</summary>
    public static InputEffect? Measure(DayProfile? input, SiteContext site, int origin, float perScale)
    {
        if (input is null)
            return null;
        int slots = site.Series.Slots;
        DayProfile load = site.Load.Profile;
        var recent = Window.Before(origin, UnitDays * slots);
        float known = recent.Sum(input.Scored);
        float unit = recent.SumOfSizes(input.Anomalies, input.Scored) / known;
        if (known < LeastKnownShare * recent.Sum(load.Scored) || !float.IsNormal(unit))
            return null;

        // Multiplying both sides by the root gives the product in scales times units.
        float perBoth = MathF.Sqrt(perScale) / MathF.Sqrt(unit);
        float Covariance(Window window) => window.SumOfProducts(load.Anomalies, input.Anomalies, 0, perBoth);
        float Variance(Window window) =>
            window.SumOfProducts(input.Anomalies, input.Anomalies, 0, 1 / unit) + PriorDays * slots;

        var week = Window.Before(origin, 7 * slots);
        var month = Window.Before(origin, 28 * slots);
        float covariance = Covariance(month);
        float variance = Variance(month);
        float loadVariance = month.SumOfProducts(load.Anomalies, load.Anomalies, 0, perScale) + PriorDays * slots;
        return new InputEffect(
            1 / unit,
            Covariance(week) / Variance(week),
            covariance / variance,
            covariance / MathF.Sqrt(variance * loadVariance),
            Window.Before(origin, slots).Mean(input.Anomalies) / unit,
            input.Anomalies[origin - 1] / unit
        );
    }
}
