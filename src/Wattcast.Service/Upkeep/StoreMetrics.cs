using System.Data.Common;
using NodaTime;
using Prometheus;
using Wattcast.Service.Alerts;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Gauges of the whole store, which every node gives alike. One that is not known is NaN.</summary>
internal sealed class StoreMetrics(Database database, GaugeStore store, IClock clock)
{
    // They read a week of scores of every series.
    private static readonly Duration ReadEvery = Duration.FromSeconds(30);

    private Instant nextRead = Instant.MinValue;

    public async Task UpdateAsync(MetricFactory factory)
    {
        void Set(string name, string help, double? value) => factory.CreateGauge(name, help).Set(value ?? double.NaN);
        Set("wattcast_disk_free_bytes", "Room on the disk of a SQLite store.", database.FreeBytes);
        if (clock.GetCurrentInstant() < nextRead)
            return;
        try
        {
            StoreGauges now = await store.ReadAsync();
            Set("wattcast_series", "How many series there are.", now.Series);
            Set("wattcast_reading_age_seconds", "The age of the oldest last reading of any series.", now.ReadingAge);
            Set("wattcast_mean_wape_percent", "The mean of the series' live errors over a week.", now.MeanWape);
            Set("wattcast_worst_wape_percent", "The largest of those.", now.WorstWape);
            Set("wattcast_unsent_events", "Events that wait for a webhook or a mail server.", now.Unsent);
            Set("wattcast_store_bytes", "The size of the database.", await database.SizeAsync());
            Gauge alerts = factory.CreateGauge("wattcast_open_alerts", "Series for which an alert holds.", "type");
            Dictionary<string, long> open = (await store.OpenAlertsAsync()).ToDictionary();
            foreach (string alert in AlertRules.Titles.Keys)
                alerts.WithLabels(alert).Set(open.GetValueOrDefault(alert));
            nextRead = clock.GetCurrentInstant() + ReadEvery;
        }
        catch (DbException)
        {
            // The process's own metrics matter most when the database is down.
        }
    }
}
