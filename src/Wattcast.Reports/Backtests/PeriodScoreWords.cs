using Wattcast.Evaluation;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Backtests;

/// <summary>A <see cref="PeriodScore"/> as terminals, reports, CSV and JSON give it.</summary>
internal static class PeriodScoreWords
{
    public static IEnumerable<(string Name, double Value)> Columns(PeriodScore score) =>
        [
            ("periods", score.Count),
            ("period_energy_mae", score.Energy.Mae),
            ("period_energy_wape", score.Energy.Wape),
            ("period_energy_coverage_80", score.Energy.Coverage),
            ("period_peak_mae", score.Peak.Mae),
            ("period_peak_wape", score.Peak.Wape),
            ("period_peak_coverage_80", score.Peak.Coverage),
        ];

    public static ReportTable Table(string model, PeriodScore score, LoadUnit unit) =>
        ReportTable.Of<(string Name, PeriodScore.Tally Errors)>(
            [(Words.WithUnit("Peak", unit), score.Peak), (Words.WithUnit("Energy", unit.EnergySymbol), score.Energy)],
            (Column.Text($"By {score.Kind.Noun()}"), row => row.Name),
            (Column.Number("MAE"), row => Words.Number(row.Errors.Mae, row.Errors.Mae)),
            (Column.Number("WAPE"), row => Words.Percent(row.Errors.Wape, 2)),
            (Column.Number("80% band covers"), row => Words.Percent(row.Errors.Coverage, 1))
        ) with
        {
            Title = model,
            Caption = $"{Words.Count(score.Count, "forecast")} of a whole {score.Kind.Noun()}.",
        };

    public static IEnumerable<Notice> Notices(PeriodScore? score) =>
        score is { Count: 0 }
            ?
            [
                new(
                    NoticeKind.Assumed,
                    "no_whole_period",
                    $"No forecast reached the end of a {score.Kind.Noun()} that has every reading, so none was scored.",
                    isWarning: true
                ),
            ]
            : [];
}
