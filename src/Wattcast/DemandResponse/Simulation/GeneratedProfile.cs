using NodaTime;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Simulation;

/// <summary>A made-up shape of demand, for simulating without a file.</summary>
internal static class GeneratedProfile
{
    /// <summary>A morning shoulder and an evening peak, lower at weekends, and higher in winter and summer.</summary>
    public static double[] On(TimeGrid grid, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    LocalDateTime time = grid.Zoned(index).LocalDateTime;
                    double Bump(double hour, double width) =>
                        Math.Exp(-Math.Pow(Math.IEEERemainder(time.Hour + time.Minute / 60.0 - hour, 24) / width, 2));
                    double work = time.DayOfWeek >= IsoDayOfWeek.Saturday ? 0.7 : 1,
                        season = 1 + 0.1 * Math.Cos(4 * Math.PI * (time.DayOfYear - 20) / 365);
                    return season * (0.6 + work * (0.14 * Bump(8, 2.5) + 0.18 * Bump(13, 4.5)) + 0.27 * Bump(18.5, 3));
                }),
        ];
}
