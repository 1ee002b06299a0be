using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>An issued forecast and its score so far. Times are Unix seconds.</summary>
internal sealed class ForecastRow
{
    public const string OnSchedule = "schedule/",
        OnReadings = "readings/";

    public long Id { get; init; }

    public string Cause { get; init; } = "";

    public long IssuedAt { get; init; }

    public long Origin { get; init; }

    public long Ends { get; init; }

    public string Model { get; init; } = "";

    public bool IsFallback { get; init; }

    public ForecastContent Content => field ??= ForecastContent.FromJson(ContentJson);

    public string ContentJson { get; init; } = "";

    /// <summary>How many of its intervals have a reading. The next three are sums over those.</summary>
    public long Scored { get; init; }

    /// <summary>Of the absolute errors.</summary>
    public double Error { get; init; }

    /// <summary>Of the absolute readings.</summary>
    public double Size { get; init; }

    /// <summary>Readings inside the 80% band.</summary>
    public long Covered { get; init; }

    public bool IsScheduled => Cause.StartsWith(OnSchedule, StringComparison.Ordinal);

    public Forecast ToForecast(SeriesRow series) => Content.ToForecast(series, Origin);
}

/// <summary>The scores of issued forecasts, added up.</summary>
internal sealed class LiveAccuracy
{
    public long Forecasts { get; init; }

    public long Scored { get; init; }

    public double Error { get; init; }

    public double Size { get; init; }

    public long Covered { get; init; }

    public double? Wape => Size > 0 ? 100 * Error / Size : null;

    public double? Coverage80 => Scored > 0 ? 100.0 * Covered / Scored : null;
}

internal sealed class ForecastStore(Database database, IClock clock)
{
    private const string Select =
        "SELECT id, cause, issued_at, origin, ends, model, is_fallback, content AS content_json, scored, "
        + "error, size, covered FROM forecasts";

    /// <summary>Stores it, unless this cause has been answered, or the series is gone or has other settings.</summary>
    /// <returns>Whether it was stored.</returns>
    public async Task<bool> AddAsync(SeriesRow row, string cause, DueForecast due)
    {
        Forecast forecast = due.Forecast;
        int added = await database.ExecuteAsync(
            $"""
            INSERT INTO forecasts (series_id, cause, issued_at, origin, ends, model, is_fallback, content)
            SELECT id, @cause, @now, @origin, @ends, @Model, @fallback, @content FROM series
            WHERE {SeriesRow.IsUnchanged}
            ON CONFLICT (series_id, cause) DO NOTHING
            """,
            new
            {
                row.Id,
                row.SettingsJson,
                cause,
                due.Model,
                now = clock.GetCurrentInstant().ToUnixTimeSeconds(),
                origin = forecast.Origin.ToInstant().ToUnixTimeSeconds(),
                ends = forecast.Grid[forecast.First + forecast.Count].ToUnixTimeSeconds(),
                fallback = due.Trouble is null ? 0 : 1,
                content = ForecastContent.Of(forecast, due.Why).ToJson(),
            }
        );
        return added > 0;
    }

    public async Task<ForecastRow?> LatestAsync(long id) => (await PageAsync(id, long.MaxValue, 1)).FirstOrDefault();

    public async Task<ForecastRow?> FindAsync(long id, long forecast) =>
        (
            await database.QueryAsync<ForecastRow>(
                $"{Select} WHERE series_id = @id AND id = @forecast",
                new { id, forecast }
            )
        ).FirstOrDefault();

    /// <summary>Newest first, from the one before <paramref name="before"/>, which is a forecast's id.</summary>
    public Task<List<ForecastRow>> PageAsync(long id, long before, int limit) =>
        database.QueryAsync<ForecastRow>(
            $"{Select} WHERE series_id = @id AND id < @before ORDER BY id DESC LIMIT @limit",
            new
            {
                id,
                before,
                limit,
            }
        );

    /// <summary>
    /// Oldest first, after the one with the id <paramref name="after"/>: those that reach past <paramref name="from"/>
    /// from an origin up to <paramref name="to"/>.
    /// </summary>
    public Task<List<ForecastRow>> OverlappingAsync(long id, long from, long to, long after, int limit) =>
        database.QueryAsync<ForecastRow>(
            $"{Select} WHERE series_id = @id AND ends > @from AND origin <= @to AND id > @after ORDER BY "
                + "id LIMIT @limit",
            new
            {
                id,
                from,
                to,
                after,
                limit,
            }
        );

    /// <summary>Oldest first: the last forecast of each UTC day, among those whose origins lie in the span.</summary>
    public Task<List<ForecastRow>> LastOfEachDayAsync(long id, long from, long to) =>
        database.QueryAsync<ForecastRow>(
            $"""
            {Select} WHERE id IN (
                SELECT MAX(id) FROM forecasts
                WHERE series_id = @id AND ends > @from AND origin BETWEEN @from AND @to GROUP BY origin / 86400)
            ORDER BY origin
            """,
            new
            {
                id,
                from,
                to,
            }
        );

    public Task ScoreAsync(IReadOnlyList<ForecastRow> scores) =>
        database.ExecuteAsync(
            "UPDATE forecasts SET scored = @Scored, error = @Error, size = @Size, covered = @Covered WHERE id = @Id",
            scores.Select(row => new
            {
                row.Id,
                row.Scored,
                row.Error,
                row.Size,
                row.Covered,
            })
        );

    /// <param name="id">The series.</param>
    /// <param name="from">The earliest origin that counts.</param>
    /// <param name="issuedFrom">The earliest moment of issue that counts.</param>
    public async Task<LiveAccuracy> AccuracyAsync(long id, long from, long issuedFrom = 0) =>
        (
            await database.QueryAsync<LiveAccuracy>(
                """
                SELECT COUNT(*) AS forecasts, CAST(COALESCE(SUM(scored), 0) AS BIGINT) AS scored,
                    COALESCE(SUM(error), 0.0) AS error, COALESCE(SUM(size), 0.0) AS size,
                    CAST(COALESCE(SUM(covered), 0) AS BIGINT) AS covered
                FROM forecasts WHERE series_id = @id AND ends > @from AND origin >= @from
                    AND issued_at >= @issuedFrom AND scored > 0
                """,
                new
                {
                    id,
                    from,
                    issuedFrom,
                }
            )
        )[0];
}
