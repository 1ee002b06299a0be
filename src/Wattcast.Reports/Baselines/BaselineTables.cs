using NodaTime;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Reports.Pages;

namespace Wattcast.Reports.Baselines;

/// <summary>What the terminal and the report both say of a site's baselines.</summary>
internal static class BaselineTables
{
    public const string NotCertified =
        "These baselines follow the usual market rules. They are not certified for settlement.";

    public static string Verdict(BaselineResult result)
    {
        string amount = Words.Amount(Math.Abs(result.Shed), result.Load.Unit.EnergySymbol);
        string events = result.Events is [var one]
            ? $"on {When(one)}"
            : $"over {Words.Count(result.Events.Count, "event")}";
        string outcome =
            double.IsNaN(result.Shed) ? $"There are no readings {events}."
            : result.Shed >= 0 ? $"The site shed {amount} {events}."
            : $"The site used {amount} more than its baseline {events}.";
        return result.Errors.FirstOrDefault(error => error.Method == result.Method) is { Wape: >= 0 } own
            ? $"{outcome} On {Words.Count(own.Days, "day")} with no event, "
                + $"this method was off by {Words.Percent(own.Wape, 1)} of the load."
            : outcome;
    }

    public static string When(EventBaseline one)
    {
        (LocalDateTime from, LocalDateTime until) = (
            one.Load.TimeAt(one.Span.Start).LocalDateTime,
            one.Load.TimeAt(one.Span.End).LocalDateTime
        );
        return $"{Words.DayAndYear(from.Date)}, {Words.Clock(from.TimeOfDay)} to {Words.Clock(until.TimeOfDay)}";
    }

    public static ReportTable Events(BaselineResult result)
    {
        double scale =
            result.Events.Select(one => Math.Abs(one.Energy(one.Values))).Where(double.IsFinite).DefaultIfEmpty().Max()
            / 10;
        string Energy(double value) => Words.Number(value, scale);
        Column Heading(string name) => Column.Number(Words.WithUnit(name, result.Load.Unit.EnergySymbol));
        return ReportTable.Of(
            result.Events,
            (Column.Text("Event"), When),
            (Heading("Baseline"), one => Energy(one.Energy(one.Values))),
            (Heading("Actual"), one => Energy(one.Energy(one.Actual))),
            (Heading("Shed"), one => Energy(one.Shed)),
            (Column.Number("Share"), one => Words.Percent(one.ShedPercent, 1)),
            result.Method == ModelBaseline.MethodName
                ? (Column.Number("80% range"), one => $"{Energy(one.ShedRange.Low)} to {Energy(one.ShedRange.High)}")
                : (Column.Number("Adjustment"), Adjustment)
        );
    }

    public static ReportTable Errors(BaselineResult result) =>
        ReportTable.Of(
            result.Errors,
            (Column.Text("Method"), error => error.Method),
            (Column.Number("Days"), error => Words.Fixed(error.Days, 0)),
            (Column.Number("WAPE"), error => Words.Percent(error.Wape, 1)),
            (Column.Number("Bias"), error => Words.Percent(error.Bias, 1))
        ) with
        {
            Title = "Error at the same hours on recent days with no event",
            Caption = "In percent of the load. A bias above zero overstates what was shed.",
            Highlight = result.Errors.TakeWhile(error => error.Method != result.Method).Count(),
        };

    private static string Adjustment(EventBaseline one) =>
        double.IsFinite(one.Factor) ? $"× {Words.Fixed(one.Factor, 3)}"
        : double.IsFinite(one.Shift) ? $"{(one.Shift > 0 ? "+" : "")}{Words.Amount(one.Shift, one.Load.Unit.Symbol)}"
        : "none";
}
