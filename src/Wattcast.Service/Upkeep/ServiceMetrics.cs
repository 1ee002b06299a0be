using Prometheus;

namespace Wattcast.Service.Upkeep;

/// <summary>
/// What this process has done, for Prometheus. No label holds a series' id or anything else that a client chooses.
/// </summary>
internal sealed class ServiceMetrics
{
    public ServiceMetrics(WorkQueue queue, StoreMetrics store)
    {
        MetricFactory factory = Metrics.WithCustomRegistry(Registry);
        Requests = factory.CreateHistogram(
            "wattcast_request_seconds",
            "How long requests took.",
            ["method", "route", "status"],
            new HistogramConfiguration { Buckets = [0.001, 0.005, 0.02, 0.1, 0.5, 2, 10] }
        );
        Readings = factory.CreateCounter("wattcast_readings_total", "Readings that were acknowledged.");
        Forecasts = factory.CreateCounter(
            "wattcast_forecasts_total",
            "Forecasts issued, from a model or as a fallback.",
            "kind"
        );
        Trainings = factory.CreateCounter(
            "wattcast_trainings_total",
            "Trainings whose model was used or not_used, or that failed.",
            "outcome"
        );
        ActiveSeries = factory.CreateGauge("wattcast_active_series", "Series that this node holds in memory.");
        Gauge queued = factory.CreateGauge("wattcast_queue_length", "Trainings and backtests that wait or run.");
        Registry.AddBeforeCollectCallback(() => queued.Set(queue.Count));
        Registry.AddBeforeCollectCallback(_ => store.UpdateAsync(factory));
    }

    public CollectorRegistry Registry { get; } = Metrics.NewCustomRegistry();

    public Histogram Requests { get; }

    public Gauge ActiveSeries { get; }

    public Counter Readings { get; }

    public Counter Forecasts { get; }

    public Counter Trainings { get; }
}
