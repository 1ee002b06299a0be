using NodaTime;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Fleets;

/// <summary>
/// The sum of meters' expected values, over the largest group whose forecasts share their times and unit.
/// </summary>
internal sealed class ForecastTotal
{
    private const int MostGroups = 256;

    private readonly OrderedDictionary<(Instant Start, Duration Step, int Count, LoadUnit Unit), Group> groups = [];
    private int added;

    private Group Largest => groups.Values.MaxBy(group => group.Meters)!;

    private string Covered =>
        Largest.Meters == added
            ? $"all {Words.Fixed(added, 0)} meters"
            : $"the {Words.Fixed(Largest.Meters, 0)} of {Words.Fixed(added, 0)} meters whose forecasts share "
                + "their times and unit";

    public void Add(LoadSeries load, Forecast forecast)
    {
        added++;
        var key = (forecast.Grid[forecast.First], load.Step, forecast.Count, load.Unit);
        if (!groups.TryGetValue(key, out Group? group))
        {
            if (groups.Count == MostGroups)
                groups.Remove(groups.MinBy(other => other.Value.Meters).Key);
            groups[key] = group = new(forecast, LoadCharts.LoadAxis(load), new double[forecast.Count]);
        }
        group.Meters++;
        for (int index = 0; index < forecast.Count; index++)
            group.Sums[index] += forecast[index].Mean;
    }

    public string Sentence()
    {
        (Forecast first, _, double[] sums) = Largest;
        OffsetDateTime time = first[Array.IndexOf(sums, sums.Max())].Time;
        return $"The expected total of {Covered} is at its highest, {Words.Amount(sums.Max(), first.Unit.Symbol)}, "
            + $"on {Words.LongDay(time.Date)}"
            + (first.Grid.IsDaily ? "." : $" at {Words.Clock(time.TimeOfDay)}.");
    }

    public Section Section() =>
        new(
            "The total",
            [
                new Chart(
                    "The sum of the expected values",
                    LoadCharts.TimeAxis(Largest.First.Grid),
                    Largest.Axis,
                    [
                        new Line(
                            "Total",
                            Positions.Times(Largest.First.Select(point => point.Time.LocalDateTime)),
                            Largest.Sums
                        ),
                    ]
                )
                {
                    Caption = $"Of {Covered}. Bands cannot be added; --hierarchy gives a total its own.",
                },
            ]
        );

    private sealed record Group(Forecast First, Axis Axis, double[] Sums)
    {
        public int Meters { get; set; }
    }
}
