using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>The forecasts that skill is measured against: the same time last week.</summary>
internal sealed class SkillReference(BacktestOptions options, CancellationToken cancellation)
{
    private FittedModel? model;

    /// <summary>Histories come in order of time.</summary>
    public Forecast After(History history)
    {
        model ??= SeasonalNaive.LastWeek.Fit(
            history,
            options.Horizon,
            options.Fit with
            {
                Progress = null,
            },
            cancellation
        );
        model = model.Update(history);
        return model.Forecast(history, options.Horizon);
    }
}
