using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast;

/// <summary>The one way from readings to a forecast, which the command line and the service take too.</summary>
// The public methods add the site to a series. The internal ones take a series that has it already.
public static partial class Forecaster
{
    /// <summary>Forecasts what follows the last reading, with the default model.</summary>
    /// <param name="load">At least a day of readings.</param>
    /// <param name="horizon">Such as "15m", "48h", "7d" or "tomorrow".</param>
    /// <exception cref="WattcastException">The series is too short, or the horizon is wrong.</exception>
    public static Forecast Forecast(LoadSeries load, string horizon) => Forecast(load, new ForecastJob(horizon));

    /// <summary>Fits the job's model, and forecasts what follows the last reading.</summary>
    /// <exception cref="WattcastException">The series is too short for the model.</exception>
    public static Forecast Forecast(
        LoadSeries load,
        ForecastJob job,
        Site? site = null,
        CancellationToken cancellationToken = default
    ) => FitAndForecast(At(site, load, cancellationToken), job, cancellationToken).Forecast;

    /// <summary>Fits a model to keep. It remembers the job, and the site's calendar and exclusions.</summary>
    /// <exception cref="WattcastException">The series is too short for the model.</exception>
    public static FittedModel Fit(
        LoadSeries load,
        ForecastJob job,
        Site? site = null,
        CancellationToken cancellationToken = default
    ) => Train(At(site, load, cancellationToken), job, cancellationToken);

    /// <summary>Does the job once a day through the past, and scores it.</summary>
    /// <param name="load">The readings before the test and during it.</param>
    /// <param name="job">With no issue time, forecasts are issued at midnight.</param>
    /// <param name="site">Its calendar.</param>
    /// <param name="from">The first local day. By default the test is the last quarter, up to a year.</param>
    /// <param name="to">The last local day. By default, the last that has readings.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="WattcastException">The days leave nothing to learn from, or nothing to score.</exception>
    public static BacktestResult Backtest(
        LoadSeries load,
        ForecastJob job,
        Site? site = null,
        LocalDate? from = null,
        LocalDate? to = null,
        CancellationToken cancellationToken = default
    )
    {
        BacktestOptions test = job.Replay with { TestFrom = from, TestTo = to };
        return Replay(At(site, load, cancellationToken), job.Model, test, _ => { }, cancellationToken);
    }

    /// <summary>The energy and the peak of each local day that the forecast reaches.</summary>
    public static IReadOnlyList<DaySummary> ByDay(this Forecast forecast) =>
        [.. ForecastDay.Split(forecast).Select(day => new DaySummary(day))];

    /// <summary>The energy and the peak of each local period that the forecast reaches.</summary>
    /// <param name="forecast">Its horizon sets where the last period ends.</param>
    /// <param name="period">Days, weeks or months.</param>
    /// <param name="load">The series that was forecast. The period under way includes its readings.</param>
    /// <exception cref="ArgumentException">The forecast is not of this series.</exception>
    public static IReadOnlyList<PeriodSummary> ByPeriod(this Forecast forecast, CalendarPeriod period, LoadSeries load)
    {
        int known = load.Grid.IndexFrom(forecast.KnownUntil);
        if (
            load.Step != forecast.Grid.Step
            || load.Zone.Id != forecast.Grid.Zone.Id
            || known <= 0
            || known > load.Count
        )
            throw new ArgumentException("Give the series that the forecast was made from.", nameof(load));
        return [.. ForecastPeriod.Split(forecast, load, period).Select(each => new PeriodSummary(each))];
    }

    /// <summary>A model to keep, with stand-ins for any input that may later be missing.</summary>
    internal static FittedModel Train(LoadSeries load, ForecastJob job, CancellationToken cancellation) =>
        Train(load, job, job.Fit, cancellation);

    /// <summary>The model serves this forecast alone, and its explanation.</summary>
    internal static (FittedModel Model, Forecast Forecast) FitAndForecast(
        LoadSeries load,
        ForecastJob job,
        CancellationToken cancellation
    )
    {
        if (job.Horizon.EndsWithPeriod)
            job = job with { Horizon = job.Horizon.From(load.Grid, job.View(load).Origin) };
        FittedModel model = Train(load, job, job.Fit with { ForThisSeriesOnly = true }, cancellation);
        return (model, model.Forecast(load));
    }

    /// <summary>Tests one model, and hands each forecast to <paramref name="onIssued"/> in order of time.</summary>
    internal static BacktestResult Replay(
        LoadSeries load,
        Model model,
        BacktestOptions test,
        Action<IssuedForecast> onIssued,
        CancellationToken cancellation
    ) => Evaluation.Backtest.Run(model, load, test, onIssued, cancellation);

    private static FittedModel Train(LoadSeries load, ForecastJob job, FitOptions fit, CancellationToken cancellation)
    {
        FittedModel model = job.Model.Fit(load, job.Horizon, fit, cancellation);
        // A shared model keeps nothing of a series, so an update would only clean it once more.
        return model.IsShared ? model : model.Update(load);
    }

    private static LoadSeries At(Site? site, LoadSeries load, CancellationToken cancellation) =>
        (site ?? new Site()).AddTo(load, cancellation);
}
