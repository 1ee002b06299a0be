using Wattcast.Evaluation;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Backtests;

/// <summary>Which model did best on a series, and whether by more than chance, in words and tables.</summary>
internal sealed class Ranking(IEnumerable<TestedModel> models)
{
    private const int WorstDaysShown = 7;

    /// <summary>By mean absolute error.</summary>
    public IReadOnlyList<TestedModel> Models { get; } = [.. models.OrderBy(model => model.Scores.Mae)];

    public TestedModel Best => Models[0];

    private LoadUnit Unit => Best.Result.Unit;

    // Index 1 is the 80% band.
    private double Covered => Best.Detail.Coverage.Count == 0 ? double.NaN : Best.Detail.Coverage[1];

    public IEnumerable<string> Lead()
    {
        Scores scores = Best.Scores;
        string who =
            Models.Count == 1
                ? $"The model {Best.Name} was"
                : $"Of {Models.Count} models, {Best.Name} did best. It was";
        string share = double.IsNaN(scores.Wape) ? "" : $", which is {Words.Percent(scores.Wape, 1)} of the mean load";
        string skill = !(Math.Abs(scores.Skill) >= 0.5)
            ? ""
            : $" That is {Words.Percent(Math.Abs(scores.Skill), 0)} {(scores.Skill > 0 ? "less" : "more")} "
                + "error than repeating last week.";
        yield return $"{who} off by {Words.Amount(scores.Mae, Unit.Symbol)} on average{share}.{skill}";

        string bands = double.IsNaN(Covered) ? "" : $"Its 80% band held {Words.Percent(Covered, 0)} of the readings.";
        yield return Models.Count == 1 ? bands : $"{Margin(Models[1])} {bands}".TrimEnd();
    }

    public IEnumerable<KeyFigure> Figures() =>
        new (double Value, KeyFigure Figure)[]
        {
            (Best.Scores.Wape, new("Error", Words.Percent(Best.Scores.Wape, 1), "of the mean load (WAPE)")),
            (Best.Scores.Skill, new("Skill", Words.Percent(Best.Scores.Skill, 0), "of last week's error removed")),
            (
                Best.Scores.PeakError,
                new("Daily peak", Words.Amount(Best.Scores.PeakError, Unit.Symbol), "off on average")
            ),
            (Covered, new("80% band", Words.Percent(Covered, 0), "of readings fell inside")),
        }
            .Where(each => double.IsFinite(each.Value))
            .Select(each => each.Figure);

    public ReportTable Table()
    {
        (Column, Func<TestedModel, string>) InUnit(string name, Func<Scores, double> pick) =>
            (Column.Number(Words.WithUnit(name, Unit)), model => Words.Number(pick(model.Scores), Best.Scores.Mae));

        List<(Column, Func<TestedModel, string>)> columns =
        [
            (Column.Text("Model"), model => model.Name),
            (Column.Number("WAPE"), model => Words.Percent(model.Scores.Wape, 2)),
            (Column.Number("Skill"), model => Words.Percent(model.Scores.Skill, 1)),
            InUnit("MAE", scores => scores.Mae),
            InUnit("RMSE", scores => scores.Rmse),
            (Column.Number("MAPE"), model => Words.Percent(model.Scores.Mape, 2)),
            InUnit("Bias", scores => scores.Bias),
            InUnit("Peak error", scores => scores.PeakError),
        ];
        if (!double.IsNaN(Best.Scores.Pinball))
            columns.Add(InUnit("Pinball", scores => scores.Pinball));
        if (Models.Count > 1)
            columns.Insert(2, (Column.Text("Against the best"), Verdict));
        return ReportTable.Of(Models, columns) with
        {
            Highlight = Models.Count > 1 ? 0 : null,
            Caption =
                "WAPE is the mean absolute error (MAE) as a share of the mean load. "
                + "Skill is the share of last week's error that a model "
                + "removes. A bias above zero means that forecasts were too high."
                + (
                    Models.Count == 1
                        ? ""
                        : " A difference is called real where a Diebold-Mariano test on daily errors gives "
                            + "p below 0.05."
                ),
        };
    }

    public ReportTable WorstDays()
    {
        var days = Best.Detail.ByDay.InOrder.OrderByDescending(day => day.Sums.Mae).Take(WorstDaysShown).ToList();
        double loadScale = days.Max(day => Math.Abs(day.Sums.MeanLoad)),
            errorScale = days[0].Sums.Mae;
        ReportTable table = ReportTable.Of(
            days,
            (Column.Text("Day"), day => Words.DayAndYear(ClockTime.OfDay(day.Key).Date)),
            (Column.Number(Words.WithUnit("Mean load", Unit)), day => Words.Number(day.Sums.MeanLoad, loadScale)),
            (Column.Number(Words.WithUnit("MAE", Unit)), day => Words.Number(day.Sums.Mae, errorScale)),
            (Column.Number(Words.WithUnit("Bias", Unit)), day => Words.Number(day.Sums.Bias, errorScale))
        );
        return table with { Caption = $"For {Best.Name}. Look for holidays, shutdowns and meter faults among them." };
    }

    private string Margin(TestedModel second) =>
        second.Against(Best) switch
        {
            null => $"The test is too short to say whether its lead over {second.Name} is more than chance.",
            { IsSignificant: true, Statistic: > 0 } =>
                $"Its lead over {second.Name}, the next best, is too large to be chance.",
            _ => $"Its lead over {second.Name}, the next best, could be chance.",
        };

    private string Verdict(TestedModel model) =>
        ReferenceEquals(model, Best)
            ? "Best"
            : model.Against(Best) switch
            {
                null => "Too few days to tell",
                { IsSignificant: true, Statistic: > 0 } test => $"Worse ({Chance(test)})",
                var test => $"No clear difference ({Chance(test)})",
            };

    private static string Chance(DieboldMariano test) =>
        test.PValue < 0.001 ? "p\u00a0<\u00a00.001" : $"p\u00a0=\u00a0{Words.Fixed(test.PValue, 3)}";
}
