using Wattcast.Models;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>
/// A forecast from each event's start. The model is fitted before the first, and then only takes in readings.
/// </summary>
internal sealed record ModelBaseline(Model Model, FitOptions Fit, CancellationToken Cancellation)
    : BaselineMethod(MethodName)
{
    public const string MethodName = "model";
    private const int LeastDaysToCheck = 14,
        Paths = 1000;
    private const double Low = 0.1,
        High = 0.9;

    public override bool CanBeChecked(EventSite site, Stretch span) => site.Before(span).Days >= LeastDaysToCheck;

    public override EventBaseline[] Estimate(EventSite site, IReadOnlyList<Stretch> spans)
    {
        Horizon horizon = Horizon.Minutes(
            (int)Math.Ceiling(spans.Max(span => span.Length) * site.Grid.Step.TotalMinutes)
        );
        FittedModel fitted = Model.Fit(
            site.Before(spans[0]),
            horizon,
            Fit.ServingUntil(site.Load, spans[^1].Start + spans.Max(span => span.Length)),
            Cancellation
        );
        return
        [
            .. spans.Select(span =>
            {
                Cancellation.ThrowIfCancellationRequested();
                History history = site.Before(span);
                fitted = fitted.Update(history);
                return From(fitted.Forecast(history, horizon, usedUntil: span.End), site.Load, span);
            }),
        ];
    }

    private EventBaseline From(Forecast forecast, LoadSeries load, Stretch span)
    {
        double[] Each(Func<ForecastPoint, double> value) => [.. forecast.Take(span.Length).Select(value)];
        // The expected value, since medians of a spiky load add up to too little energy.
        var baseline = new EventBaseline(load, span, Each(point => point.Mean)) { Notices = forecast.Notices };
        if (forecast.Bands is not { } bands)
            return baseline;
        double used = baseline.Energy(baseline.Actual);
        double[] shed =
        [
            .. bands
                .SamplePaths(Paths, new SeededRandom(Fit.Seed))
                .Select(path => baseline.Energy(path) - used)
                .Order(),
        ];
        return baseline with
        {
            Band = (Each(point => point.Quantile(Low)), Each(point => point.Quantile(High))),
            ShedRange = (shed[(int)(Low * Paths)], shed[(int)(High * Paths)]),
        };
    }
}
