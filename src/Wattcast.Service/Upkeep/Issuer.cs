using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Makes and stores one forecast, from the series' model if it can and from the profile of recent days if not.</summary>
internal sealed class Issuer(ForecastStore forecasts, ServiceMetrics metrics)
{
    /// <param name="row">The series.</param>
    /// <param name="load">At least a day of readings.</param>
    /// <param name="model">Up to date with them. Null if there is none.</param>
    /// <param name="whyNone">What to say if there is no model.</param>
    /// <param name="issue">The scheduled time; null to follow the last reading.</param>
    /// <returns>Why it fell back; null if it did not.</returns>
    public async Task<string?> IssueAsync(
        SeriesRow row,
        LoadSeries load,
        FittedModel? model,
        string? whyNone,
        Instant? issue
    )
    {
        int origin = issue is { } time ? load.Grid.IndexFrom(time) : load.Count;
        string cause = issue is null
            ? $"{ForecastRow.OnReadings}{row.Version}"
            : $"{ForecastRow.OnSchedule}{issue.Value.ToUnixTimeSeconds()}";
        string trouble = whyNone ?? "No model has been trained yet.";
        var history = new History(load, origin);
        if (history.Delay > load.Grid.StepsIn(25))
        {
            trouble = $"The readings are stale: they stop at {TimeText.Short(load.Grid.Zoned(load.Count))}.";
        }
        else if (model is not null)
        {
            try
            {
                Forecast forecast = model.Forecast(
                    history,
                    row.Settings.Reach,
                    [.. load.Notices, .. CleanHistory.Recent(history).Notices]
                );
                var why = Explanation.Of(model, history, forecast);
                if (
                    await forecasts.AddAsync(
                        row.Id,
                        cause,
                        model.Name,
                        isFallback: false,
                        forecast,
                        ForecastContent.Of(forecast, why)
                    )
                )
                    metrics.Forecasts.WithLabels("model").Inc();
                return null;
            }
            catch (WattcastException failure)
            {
                trouble = failure.Message;
            }
        }
        Forecast fallback = Fallback(load, origin, row.Settings.Reach, trouble);
        if (
            await forecasts.AddAsync(
                row.Id,
                cause,
                "profile",
                isFallback: true,
                fallback,
                ForecastContent.Of(fallback, null)
            )
        )
            metrics.Forecasts.WithLabels("fallback").Inc();
        return trouble;
    }

    private static Forecast Fallback(LoadSeries load, int origin, Horizon horizon, string trouble)
    {
        // Very old readings are moved forward by whole weeks, which keeps their weekdays and hours.
        int weeks = Math.Max(0, origin - load.Count - load.Grid.StepsIn(2)) / (7 * load.Grid.StepsPerDay);
        int shift = load.Grid.AddDays(load.Count - 1, 7 * weeks) - (load.Count - 1);
        double Earlier(int index) => load.Values[Math.Clamp(load.Grid.AddDays(index, -7 * weeks), 0, load.Count - 1)];
        LoadSeries moved =
            shift == 0
                ? load
                : new LoadSeries(load.Grid.From(shift), [.. Enumerable.Range(shift, load.Count).Select(Earlier)], [])
                {
                    Name = load.Name,
                    Unit = load.Unit,
                };
        var history = new History(moved, moved.Grid.IndexOf(load.Grid[origin]));
        return ModelCatalogue
            .Create("profile")
            .Fit(history, horizon, new FitOptions { Threads = 1, ForThisSeriesOnly = true }, default)
            .Forecast(
                history,
                horizon,
                [
                    new(
                        NoticeKind.Fallback,
                        $"This is a fallback, from the profile of the last days with readings. {trouble}",
                        IsWarning: true
                    ),
                ]
            );
    }
}
