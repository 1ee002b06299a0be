using Wattcast.Evaluation;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>An <see cref="Explanation"/> as a part of the forecast's report.</summary>
internal static class WhySection
{
    private const int MostLabelledDays = 16;

    public static Section Of(Explanation why, LoadUnit unit)
    {
        double scale = why.Days.Max(day => Math.Max(Math.Abs(day.Typical), Math.Abs(day.Day.Energy)));
        string Signed(double part) =>
            Words.Number(part, scale) is var text && part > 0 && text != Words.Number(0, scale) ? $"+{text}" : text;
        ReportTable days = ReportTable.Of(
            why.Days,
            (Column.Text("Day"), day => Words.Day(day.Day)),
            // Before its parts, so that a phone shows it.
            (Column.Number("Forecast"), day => Words.Number(day.Day.Energy, scale)),
            (Column.Number("Typical day"), day => Words.Number(day.Typical, scale)),
            (Column.Number("Weather"), day => Signed(day.Weather)),
            (Column.Number("Calendar"), day => Signed(day.Calendar)),
            (Column.Number("Recent level"), day => Signed(day.Level))
        );
        string weather = why.Days.All(day => day.Weather == 0)
            ? "No weather moved this forecast, so any effect of it is in the recent level."
            : "Weather is how far the forecast lies from one made with those days' mean weather.";
        List<Block> blocks =
        [
            Picture(why, unit),
            days with
            {
                Title = Words.WithUnit("Energy", unit.EnergySymbol),
                Caption =
                    $"{Explanation.TypicalMeaning} {weather} Calendar is what this day of the week usually "
                    + "adds, and any holiday. "
                    + "Recent level is the rest. The parts describe the forecast, and do not prove a cause.",
            },
        ];
        if (why.Members.Count > 0)
        {
            blocks.Add(
                ReportTable.Of(
                    why.Members.OrderByDescending(member => member.Weight),
                    (Column.Text("Member"), member => member.Name),
                    (Column.Number("Weight"), member => Words.Percent(100 * member.Weight, 0))
                ) with
                {
                    Title = "The models in the blend",
                    Caption = "Weights follow each member's recent errors. These are their means over the horizon.",
                }
            );
        }
        return new("Why this forecast", blocks);
    }

    private static Chart Picture(Explanation why, LoadUnit unit)
    {
        Positions days =
            why.Days.Count <= MostLabelledDays
                ? Positions.Labels(why.Days.Select(day => Words.Day(day.Day)))
                : Positions.Times(why.Days.Select(day => day.Day.Date.AtMidnight()));
        Bars Part(string name, Func<ExplainedDay, double> part, Colour colour) =>
            new(name, days, [.. why.Days.Select(part)]) { Colour = colour };

        return new(
            "What moves each day from a typical one",
            new(),
            new(Words.WithUnit("Change in energy", unit.EnergySymbol)),
            [
                Part("Weather", day => day.Weather, Colour.Orange),
                Part("Calendar", day => day.Calendar, Colour.Green),
                Part("Recent level", day => day.Level, Colour.Sky),
                new Line("Together", days, [.. why.Days.Select(day => day.Day.Energy - day.Typical)])
                {
                    Colour = Colour.Ink,
                    Markers = why.Days.Count <= MostLabelledDays,
                    Width = why.Days.Count <= MostLabelledDays ? 0 : 1,
                },
            ]
        )
        {
            IsStacked = true,
            Caption = "Zero is a typical day. Parts above it raise the forecast, and parts below lower it.",
        };
    }
}
