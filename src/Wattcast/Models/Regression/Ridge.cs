using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Regression;

/// <summary>
/// Linear regression on the shared features, in two stages: one for all rows, then a correction for each hour of the
/// day and day ahead. With little history the corrections stay small. They go on learning as readings arrive.
/// </summary>
/// <param name="penalty">Multiplies the penalties, which otherwise follow the noise in the data.</param>
internal sealed class Ridge(double penalty = 1) : Model
{
    // In rows, for a load that is all noise. A correction sees one hour's rows, so it is held back harder than the
    // start.
    private const double CorrectionPenalty = 500;

    // The longer the history, the less a day adds, so the corrections are solved less often, down to weekly.
    private const double HistoryDaysPerUpdateDay = 60;
    private const int MostDaysPerUpdate = 7;

    public override string Name => "ridge";

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        var set = FeatureSet.For(history, task.Steps);
        FeatureTable table = TrainingRows.Sample(set, history, task.Seed);
        var start = LinearStart.Fit(table, history, penalty);
        task.Cancellation.ThrowIfCancellationRequested();
        var uncorrected = new RidgePredictor(
            set,
            start,
            penalty * CorrectionPenalty * start.Noise,
            new RidgeCorrection?[RidgePredictor.Groups],
            history.Grid[history.Count],
            (int)Math.Clamp(history.Days / HistoryDaysPerUpdateDay, 1, MostDaysPerUpdate)
        );
        return uncorrected.Learn(
            table,
            history.Grid,
            row => TrainingRows.Weight(row, history),
            fading: 1,
            history.Grid[history.Count]
        );
    }
}
