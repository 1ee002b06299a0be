using NodaTime;

namespace Wattcast.Service.Sql;

/// <summary>The state of the whole store, for metrics.</summary>
internal sealed class StoreGauges
{
    public long Series { get; init; }

    /// <summary>In seconds, of the series whose last reading is oldest.</summary>
    public long? ReadingAge { get; init; }

    /// <summary>In percent, over each series' last week of readings.</summary>
    public double? MeanWape { get; init; }

    public double? WorstWape { get; init; }

    /// <summary>Events that wait in the outbox, once for each channel.</summary>
    public long Unsent { get; init; }
}

internal sealed class GaugeStore(Database database, IClock clock)
{
    public async Task<StoreGauges> ReadAsync() =>
        (
            await database.QueryAsync<StoreGauges>(
                $"""
                WITH scored AS MATERIALIZED (SELECT s.last_reading, {OverviewStore.Wape} AS wape FROM series s)
                SELECT COUNT(*) AS series, @now - MIN(last_reading) AS reading_age, AVG(wape) AS mean_wape,
                    MAX(wape) AS worst_wape, (SELECT COUNT(*) FROM outbox) AS unsent
                FROM scored
                """,
                new { now = clock.GetCurrentInstant().ToUnixTimeSeconds(), span = OverviewStore.AccuracySeconds }
            )
        )[0];

    public Task<List<(string Alert, long Count)>> OpenAlertsAsync() =>
        database.QueryAsync<(string, long)>("SELECT alert, COUNT(*) FROM events WHERE is_open = 1 GROUP BY alert");
}
