using NodaTime;
using NodaTime.Text;
using Wattcast.Series;

namespace Wattcast.Tests.Support;

/// <summary>Seeded series with a known shape.</summary>
internal static class Generated
{
    public static DateTimeZone Zone(string id) => DateTimeZoneProviders.Tzdb[id];

    public static LocalDateTime Local(string text) =>
        LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm").Parse(text).Value;

    /// <summary>A morning rise, an afternoon peak and a quiet weekend.</summary>
    public static double Office(LocalDateTime time)
    {
        double hour = time.Hour + time.Minute / 60.0;
        return 50 + (time.DayOfWeek < IsoDayOfWeek.Saturday ? 70 : 15) * Math.Exp(-Math.Pow((hour - 13) / 4.5, 2));
    }

    /// <summary>So many days of readings that stop at the local time <paramref name="end"/>.</summary>
    public static LoadSeries Series(
        double days,
        Func<LocalDateTime, double> shape = null,
        int minutes = 60,
        string zone = "UTC",
        string end = "2025-06-04T00:00",
        double noise = 0.02,
        int seed = 1
    )
    {
        int count = (int)Math.Round(days * 1440 / minutes);
        var grid = new TimeGrid(
            Zone(zone).AtLeniently(Local(end)).ToInstant(),
            Duration.FromMinutes(minutes),
            Zone(zone)
        ).From(-count);
        var random = new Random(seed);
        double[] values =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                    (shape ?? Office)(grid.Zoned(index).LocalDateTime)
                    * MathNet.Numerics.Distributions.Normal.Sample(random, 1, noise)
                ),
        ];
        return new LoadSeries(grid, values, []);
    }

    /// <summary>A copy with each reading passed through <paramref name="change"/>, by index and value.</summary>
    public static LoadSeries Changed(this LoadSeries series, Func<int, double, double> change) =>
        new(series.Grid, [.. series.Values.ToArray().Select((value, index) => change(index, value))], series.Inputs)
        {
            Name = series.Name,
            Unit = series.Unit,
        };

    /// <summary>With random prices that reach well past the last reading.</summary>
    public static LoadSeries WithPrices(this LoadSeries series)
    {
        var random = new Random(9);
        return series with
        {
            Inputs =
            [
                .. series.Inputs,
                new(
                    KnownInput.Price,
                    [.. Enumerable.Range(0, series.Count + 400).Select(_ => 20 + 30 * random.NextDouble())]
                ),
            ],
        };
    }

    public static History Whole(this LoadSeries series) => new(series, series.Count);

    /// <summary>Percent away from the noise-free shape.</summary>
    public static double PercentOff(this Forecast forecast, Func<LocalDateTime, double> shape = null) =>
        100
        * forecast.Sum(point => Math.Abs(point.Value - (shape ?? Office)(point.Time.LocalDateTime)))
        / forecast.Sum(point => Math.Abs((shape ?? Office)(point.Time.LocalDateTime)));
}
