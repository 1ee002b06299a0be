using System.Globalization;

namespace Wattcast.Series;

/// <summary>The numbers that each point of a forecast is written as: "forecast", then the quantiles.</summary>
/// <param name="Levels">In rising order; empty if calibration is skipped.</param>
/// <param name="PointIsMean">Whether "forecast" is the expected value, and not the median.</param>
internal sealed record ForecastColumns(IReadOnlyList<double> Levels, bool PointIsMean)
{
    public static ForecastColumns Default { get; } = new([0.05, 0.1, 0.5, 0.9, 0.95], PointIsMean: false);

    public bool HasQuantiles => Levels.Count > 0;

    public IReadOnlyList<string> Names { get; } = ["forecast", .. Levels.Select(NameOf)];

    /// <summary>
    /// The bands that every chart draws, the widest first: the 80% band, and that of the outermost quantiles if they
    /// lie either side of the median.
    /// </summary>
    public IReadOnlyList<BandLevels> DrawnBands
    {
        get
        {
            BandLevels[] outer = Levels is [< 0.5, .., > 0.5] ? [new(Levels[0], Levels[^1])] : [];
            return HasQuantiles ? [.. outer.Union([new(0.1, 0.9)]).OrderBy(band => band.Lower - band.Upper)] : [];
        }
    }

    /// <summary>The digits after the point, and at least two: q05, q50, q025, q975.</summary>
    public static string NameOf(double level) => "q" + level.ToString(".00####", CultureInfo.InvariantCulture)[1..];

    public double Point(ForecastPoint point) => PointIsMean ? point.Mean : point.Value;

    public IEnumerable<double> Values(ForecastPoint point) => Levels.Select(point.Quantile).Prepend(Point(point));
}

/// <summary>The levels of the quantiles at a band's edges.</summary>
internal sealed record BandLevels(double Lower, double Upper)
{
    public string Name => FormattableString.Invariant($"{100 * (Upper - Lower):0.###}% band");
}
