using NodaTime;

namespace Wattcast.Series.Holidays;

/// <summary>
/// The sun and the moon, to within about half an hour, for festivals that no calendar of .NET or Noda Time gives.
/// A time is in days since noon UTC on 1 January 2000, and an angle is in degrees.
/// </summary>
internal static class Sky
{
    public const double DaysPerMonth = 29.530589;

    private const double DaysPerYear = 365.2422;

    // Each step gains about a digit.
    private const int SearchSteps = 6;

    private static readonly LocalDate Epoch = new(2000, 1, 1);

    /// <summary>The time of an hour on a clock that is so many hours ahead of UTC.</summary>
    public static double Time(LocalDate date, double hour, double offset) =>
        Period.DaysBetween(Epoch, date) + (hour - offset - 12) / 24;

    /// <summary>The date of a time on a clock that is so many hours ahead of UTC.</summary>
    public static LocalDate Date(double time, double offset) =>
        Epoch.PlusDays((int)Math.Floor(time + (offset + 12) / 24));

    /// <summary>When the sun reaches a longitude in a year: 0 is the March equinox, and 90 the June solstice.</summary>
    public static double SunReaches(double longitude, int year) =>
        Next(Sun, DaysPerYear, longitude, Time(new(year, 1, 1), hour: 0, offset: 0));

    /// <summary>When the moon is next so far ahead of the sun: 0 is new, and 180 full.</summary>
    public static double MoonReaches(double phase, double after) => Next(Phase, DaysPerMonth, phase, after);

    /// <summary>How far the moon is ahead of the sun, from -180 to 180.</summary>
    public static double Phase(double time) => Math.IEEERemainder(Moon(time) - Sun(time), 360);

    private static double Next(Func<double, double> angle, double period, double wanted, double after)
    {
        double turns = (wanted - angle(after)) / 360;
        double time = after + period * (turns - Math.Floor(turns));
        for (int step = 0; step < SearchSteps; step++)
            time += period * Math.IEEERemainder(wanted - angle(time), 360) / 360;
        return time;
    }

    // Both longitudes are the mean motion and the largest periodic terms of the standard series.
    private static double Sun(double time)
    {
        double anomaly = SunAnomaly(time);
        return 280.459 + 0.98564736 * time + 1.915 * Sin(anomaly) + 0.020 * Sin(2 * anomaly);
    }

    private static double Moon(double time)
    {
        double anomaly = 134.963 + 13.064993 * time;
        double elongation = 297.850 + 12.190749 * time;
        double fromNode = 93.272 + 13.229350 * time;
        return 218.316
            + 13.176396 * time
            + 6.289 * Sin(anomaly)
            + 1.274 * Sin(2 * elongation - anomaly)
            + 0.658 * Sin(2 * elongation)
            + 0.214 * Sin(2 * anomaly)
            - 0.186 * Sin(SunAnomaly(time))
            - 0.114 * Sin(2 * fromNode);
    }

    private static double SunAnomaly(double time) => 357.529 + 0.98560028 * time;

    private static double Sin(double degrees) => double.SinPi(degrees / 180);
}
