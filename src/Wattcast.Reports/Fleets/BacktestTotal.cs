using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Fleets;

/// <summary>
/// Readings and their latest forecasts' expected values, by time: of one meter, or summed over those with one unit and
/// step.
/// </summary>
internal sealed class BacktestTotal(LoadSeries load, string model)
{
    private const int MostDrawn = 2000;

    private readonly Dictionary<Instant, (double Actual, double Forecast)> points = [];
    private readonly LoadSeries load = load;
    private int meters = 1;

    public void Add(IssuedForecast issued)
    {
        for (int index = 0; index < issued.Actuals.Length; index++)
        {
            if (!double.IsNaN(issued.Actuals[index]))
                points[load.Grid[issued.Forecast.First + index]] = (issued.Actuals[index], issued.Forecast[index].Mean);
        }
    }

    public BacktestTotal Join(BacktestTotal other)
    {
        if (other.load.Unit != load.Unit || other.load.Step != load.Step)
            return this;
        meters++;
        foreach ((Instant time, (double actual, double forecast)) in other.points)
        {
            (double Actual, double Forecast) sum = points.GetValueOrDefault(time);
            points[time] = (sum.Actual + actual, sum.Forecast + forecast);
        }
        return this;
    }

    public KeyFigure Figure() =>
        new(
            "The total",
            Words.Percent(
                100
                    * points.Values.Sum(point => Math.Abs(point.Forecast - point.Actual))
                    / points.Values.Sum(point => Math.Abs(point.Actual)),
                1
            ),
            $"error (WAPE), by {model}"
        );

    public Section Section()
    {
        Instant[] drawn = [.. points.Keys.Order().TakeLast(MostDrawn)];
        var times = Positions.Times(drawn.Select(time => time.InZone(load.Zone).LocalDateTime));
        return new(
            "The total",
            [
                new Chart(
                    $"The sum of {Words.Count(meters, "meter")}",
                    LoadCharts.TimeAxis(load.Grid),
                    LoadCharts.LoadAxis(load),
                    [
                        new Line("Readings", times, [.. drawn.Select(time => points[time].Actual)])
                        {
                            Colour = Colour.Ink,
                        },
                        new Line(model, times, [.. drawn.Select(time => points[time].Forecast)])
                        {
                            Colour = Colour.Blue,
                        },
                    ]
                )
                {
                    Caption =
                        "Each time adds the meters that have a reading then, and the latest expected value of each. "
                        + "Meters in another unit or step than the first are left out."
                        + (points.Count > MostDrawn ? " This is the end of the test." : ""),
                },
            ]
        );
    }
}
