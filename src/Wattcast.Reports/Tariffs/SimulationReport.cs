using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Tariffs;

/// <summary>The report of <c>dr simulate</c>.</summary>
internal static class SimulationReport
{
    public static KeyFigure[] Figures(LoadSeries load, double[] prices) =>
        [
            new("Mean load", Words.Amount(load.Values.ToArray().Average(), "")),
            new("Peak load", Words.Amount(load.Values.ToArray().Max(), "")),
            new("Lowest price", Words.Amount(prices.Min(), "")),
            new("Highest price", Words.Amount(prices.Max(), "")),
        ];

    public static string Span(LoadSeries load) =>
        $"{Words.Days(load.TimeAt(0).Date, load.TimeAt(load.Count - 1).Date)} · {load.Zone.Id}";

    public static Report Build(LoadSeries load, double[] prices, int customers, IReadOnlyList<Notice> notices)
    {
        int shown = Math.Min(load.Count, Math.Max(24, 3 * load.Grid.StepsPerDay));
        var price = new Line("Price", Positions.Times(load.Grid, Enumerable.Range(0, shown)), prices[..shown])
        {
            Steps = true,
            OnSecondAxis = true,
        };
        var start = new Chart(
            "The first days",
            LoadCharts.TimeAxis(load.Grid),
            LoadCharts.LoadAxis(load),
            [LoadCharts.Readings(load, 0, shown) with { Name = "Load" }, price]
        )
        {
            Y2 = new("Price"),
        };
        return new("Simulated customers")
        {
            Subtitle = Span(load),
            Lead =
            [
                $"This load is generated, from {Words.Count(customers, "customer")} who put off demand when the "
                    + "price is high.",
            ],
            Figures = Figures(load, prices),
            Sections = [new("Load and price", [start, LoadCharts.HeatMap(load)]), NoticeList.Section(notices)],
        };
    }
}
