using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast;

/// <summary>A forecast that had to be made, from a model if that was possible.</summary>
/// <param name="Forecast">The forecast.</param>
/// <param name="Model">The name of what made it.</param>
/// <param name="Why">Null for a fallback.</param>
/// <param name="Trouble">Why it fell back; null if it did not.</param>
internal sealed record DueForecast(Forecast Forecast, string Model, Explanation? Why, string? Trouble);

// A forecast that is due is always made: where the model cannot make it, the profile of recent days does.
public static partial class Forecaster
{
    private const string FallbackModel = "profile";

    // A daily job may wait a whole day for its issue time, and a day may have 25 hours.
    internal const int StaleAfterHours = 25;

    // Readings are moved only by weeks that have passed with this much to spare, so they still end before the origin.
    private const int SpareHours = 2;

    /// <param name="load">At least a day of readings.</param>
    /// <param name="job">Its horizon.</param>
    /// <param name="origin">The interval at whose start the forecast is issued.</param>
    /// <param name="model">Up to date with the readings. Null if there is none.</param>
    /// <param name="whyNone">Why there is none. Null if it is on its way, so that an interim one may forecast.</param>
    internal static DueForecast ForecastOrFallBack(
        LoadSeries load,
        ForecastJob job,
        int origin,
        FittedModel? model,
        string? whyNone
    )
    {
        var history = new History(load, origin);
        if (history.Delay > job.Fit.DelaySteps(load.Grid) + load.Grid.StepsIn(StaleAfterHours))
        {
            string end = TimeText.Short(load.Grid.Zoned(load.Count));
            return FallBack(load, job, origin, $"The readings are stale: they stop at {end}.");
        }
        try
        {
            model ??= whyNone is null ? FitInterim(job, history) : null;
            if (model is null)
                return FallBack(load, job, origin, whyNone ?? "No model has been trained yet.");
            Notice[] aboutReadings = [.. load.Notices, .. CleanHistory.Recent(history).Notices];
            Forecast forecast = model.Forecast(history, job.Horizon, aboutReadings);
            return new(forecast, model.Name, Explanation.Of(model, history, forecast), Trouble: null);
        }
        catch (WattcastException failure)
        {
            return FallBack(load, job, origin, failure.Message);
        }
    }

    /// <summary>Fitted as a fleet's model is, with no hindcast, so that it takes milliseconds.</summary>
    private static FittedModel? FitInterim(ForecastJob job, History history) =>
        job.Model.Interim is { } interim
            ? PooledTraining.Fit(interim.Name, interim, hasQuantiles: true, [history], job.Horizon, job.Fit, default)
            : null;

    private static DueForecast FallBack(LoadSeries load, ForecastJob job, int origin, string trouble)
    {
        LoadSeries moved = MovedUpTo(load, origin);
        var history = new History(moved, moved.Grid.IndexOf(load.Grid[origin]));
        var options = new FitOptions { Threads = 1, ForThisSeriesOnly = true };
        FittedModel profile = ModelCatalogue.Create(FallbackModel).Fit(history, job.Horizon, options, default);
        var label = new Notice(
            NoticeKind.Fallback,
            "fallback",
            $"This is a fallback, from the profile of the last days with readings. {trouble}",
            [("cause", trouble)],
            isWarning: true
        );
        return new(profile.Forecast(history, job.Horizon, [label]), FallbackModel, Why: null, trouble);
    }

    /// <summary>Very old readings are moved forward by whole weeks, which keeps their weekdays and hours.</summary>
    private static LoadSeries MovedUpTo(LoadSeries load, int origin)
    {
        TimeGrid grid = load.Grid;
        int silence = Math.Max(0, origin - load.Count - grid.StepsIn(SpareHours));
        int days = 7 * (silence / (7 * grid.StepsPerDay));
        int last = load.Count - 1;
        int shift = grid.AddDays(last, days) - last;
        if (shift == 0)
            return load;
        double Earlier(int index) => load.Values[Math.Clamp(grid.AddDays(index, -days), 0, last)];
        double[] values = [.. Enumerable.Range(shift, load.Count).Select(Earlier)];
        return new LoadSeries(grid.From(shift), values, [])
        {
            Name = load.Name,
            Unit = load.Unit,
            Weekend = load.Weekend,
        };
    }
}
