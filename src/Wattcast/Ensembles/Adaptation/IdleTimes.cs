using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// An idle charger, or a solar site at night, reads exactly zero, and that is then its median. A network only comes
/// near it.
/// </summary>
internal static class IdleTimes
{
    // Near zero is under this share of the mean load while the site is in use.
    private const double NearShare = 0.03;

    // The time of day must have read zero on so many of the last week's days.
    private const int LeastIdleDays = 2;

    /// <summary>The forecast, with zero where it is near zero at a time of day that is often idle.</summary>
    public static double[] Zeroed(double[] forecast, History history)
    {
        var clean = CleanHistory.Recent(history);
        ReadOnlySpan<double> readings = clean.TrustedReadings;
        int idle = readings.Count(0.0);
        if (idle == 0)
            return forecast;
        double sizes = 0;
        foreach (double reading in readings)
            sizes += double.IsNaN(reading) ? 0 : Math.Abs(reading);
        double near = NearShare * sizes / (readings.Length - readings.Count(double.NaN) - idle);

        bool IsOftenIdle(int target)
        {
            int nearest = LikeDays.NearestKnown(clean.Grid, history.Count, target);
            return Enumerable.Range(nearest, 7).Count(back => clean.Trusted(clean.Grid.AddDays(target, -back)) == 0)
                >= LeastIdleDays;
        }

        return
        [
            .. forecast.Select(
                (value, lead) => Math.Abs(value) < near && IsOftenIdle(history.Count + lead) ? 0 : value
            ),
        ];
    }
}
