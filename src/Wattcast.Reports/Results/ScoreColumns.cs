using Wattcast.Evaluation;

namespace Wattcast.Reports.Results;

/// <summary>The names that scores have in CSV and in JSON.</summary>
internal static class ScoreColumns
{
    public static IEnumerable<(string Name, double Value)> Of(Scores scores) =>
        [
            ("points", scores.Points),
            ("mae", scores.Mae),
            ("rmse", scores.Rmse),
            ("wape", scores.Wape),
            ("mape", scores.Mape),
            ("zero_loads", scores.ZeroLoads),
            ("nrmse", scores.Nrmse),
            ("bias", scores.Bias),
            ("skill", scores.Skill),
            ("pinball", scores.Pinball),
            .. scores.Coverage.Select(band =>
                (FormattableString.Invariant($"coverage_{band.Promised}"), band.Observed)
            ),
            ("peak_days", scores.PeakDays),
            ("peak_error", scores.PeakError),
            ("peak_time_error", scores.PeakTimeError),
        ];
}
