using System.Data.Common;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

internal sealed class ForecastStore(Database database, IClock clock)
{
    /// <summary>The columns of a <see cref="ForecastRow"/> that has no content.</summary>
    private const string Head =
        "id, cause, issued_at, origin, ends, model, is_fallback, last_reading, "
        + "scored, error, size, covered, scored_until, keeping";

    private const string WithBodies = "forecasts LEFT JOIN forecast_bodies ON forecast_id = id";

    public const string SelectTracks =
        $"SELECT {Head}, content AS content_json, start, track AS track_bytes FROM {WithBodies}";

    // A range of causes, unlike a pattern, is found in the index. "0" follows "/".
    private const string Scheduled = "series_id = @id AND cause > 'schedule/' AND cause < 'schedule0'";

    private const string Select =
        $"SELECT {Head}, content AS content_json, start, track AS track_bytes, rest FROM {WithBodies}";

    private const string Latest = "WHERE series_id = @id AND is_behind = 0 ORDER BY id DESC LIMIT 1";

    /// <summary>
    /// Stores it, unless this cause has been answered, or the series is gone or has other settings. It becomes the
    /// latest, unless one for a later time stands, and <paramref name="onLatest"/> then writes along with it.
    /// </summary>
    /// <returns>Whether it was stored.</returns>
    public Task<bool> AddAsync(
        SeriesRow row,
        string cause,
        DueForecast due,
        Func<DbTransaction, long, Task>? onLatest = null
    )
    {
        Forecast forecast = due.Forecast;
        var packed = PackedForecast.Of(ForecastContent.Of(forecast, due.Why));
        long origin = forecast.Origin.ToInstant().ToUnixTimeSeconds();
        return database.WriteAsync(async transaction =>
        {
            if (!await transaction.LockAsync(row))
                return false;
            bool isBehind = await StandingOriginAsync(transaction, row) > origin;
            List<long> added = await transaction.QueryAsync<long>(
                """
                INSERT INTO forecasts (series_id, cause, issued_at, origin, ends, model, is_fallback, content,
                    last_reading, is_behind, has_warnings)
                VALUES (@Id, @cause, @now, @origin, @ends, @Model, @fallback, '', @LastReading, @behind, @warns)
                ON CONFLICT (series_id, cause) DO NOTHING RETURNING id
                """,
                new
                {
                    row.Id,
                    row.LastReading,
                    cause,
                    origin,
                    due.Model,
                    now = clock.GetCurrentInstant().ToUnixTimeSeconds(),
                    ends = forecast.Grid[forecast.First + forecast.Count].ToUnixTimeSeconds(),
                    fallback = due.Trouble is null ? 0 : 1,
                    behind = isBehind ? 1 : 0,
                    warns = forecast.Notices.Any(notice => notice.IsWarning) ? 1 : 0,
                }
            );
            if (added is not [long id])
                return false;
            await transaction.ExecuteAsync(
                "INSERT INTO forecast_bodies (forecast_id, start, track, rest) VALUES (@id, @Start, @Bytes, @Rest)",
                new
                {
                    id,
                    packed.Track.Start,
                    packed.Track.Bytes,
                    packed.Rest,
                }
            );
            if (!isBehind && onLatest is not null)
                await onLatest(transaction, id);
            return true;
        });
    }

    public async Task<ForecastRow?> LatestAsync(long id) =>
        (await database.QueryAsync<ForecastRow>($"{Select} {Latest}", new { id })).FirstOrDefault();

    public async Task<ForecastRow?> FindAsync(long id, long forecast) =>
        (
            await database.QueryAsync<ForecastRow>(
                $"{Select} WHERE series_id = @id AND id = @forecast",
                new { id, forecast }
            )
        ).FirstOrDefault();

    /// <summary>Of any series, in any order.</summary>
    public async Task<List<ForecastRow>> FindAllAsync(IReadOnlyList<long> ids) =>
        ids.Count == 0
            ? []
            : await database.QueryAsync<ForecastRow>($"{Select} WHERE id IN ({string.Join(", ", ids)})");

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
    /// In the order that they end: those that reach past <paramref name="from"/> from an origin up to
    /// <paramref name="to"/>.
    /// </summary>
    public Task<List<ForecastRow>> OverlappingAsync(long id, long from, long to, int limit) =>
        database.QueryAsync<ForecastRow>(
            $"{Select} WHERE series_id = @id AND ends > @from AND origin <= @to AND {RetentionStore.IsWhole} "
                + "ORDER BY ends, id LIMIT @limit",
            new
            {
                id,
                from,
                to,
                limit,
            }
        );

    /// <summary>Oldest first: the last forecast of each UTC day, among those whose origins lie in the span.</summary>
    public Task<List<ForecastRow>> LastOfEachDayAsync(long id, long from, long to) =>
        database.QueryAsync<ForecastRow>(
            $"""
            {Select} WHERE id IN (
                SELECT MAX(id) FROM forecasts
                WHERE series_id = @id AND ends > @from AND origin BETWEEN @from AND @to AND {RetentionStore.IsWhole}
                GROUP BY origin / 86400)
            ORDER BY origin
            """,
            new
            {
                id,
                from,
                to,
            }
        );

    /// <summary>The last scheduled forecast that was issued by a moment, if it reaches past it.</summary>
    public async Task<ForecastRow?> ScheduledForAsync(long id, long moment) =>
        (
            await database.QueryAsync<ForecastRow>(
                $"{Select} WHERE {Scheduled} AND ends > @moment AND origin <= @moment ORDER BY origin DESC, id DESC LIMIT 1",
                new { id, moment }
            )
        ).FirstOrDefault();

    /// <summary>The scheduled forecasts from an origin on, with their tracks alone.</summary>
    public Task<List<ForecastRow>> ScheduledSinceAsync(long id, long from) =>
        database.QueryAsync<ForecastRow>(
            $"{SelectTracks} WHERE {Scheduled} AND ends > @from AND origin >= @from",
            new { id, from }
        );

    /// <summary>Of the latest forecast. Null if there is none, or it has lost its readings.</summary>
    private static async Task<long?> StandingOriginAsync(DbTransaction transaction, SeriesRow row)
    {
        var series = new { id = row.Id };
        if (
            await transaction.QueryAsync<ForecastRow>($"SELECT {Head} FROM forecasts {Latest}", series)
            is not [var latest]
        )
            return null;
        // Readings may have come since the row was read.
        const string Now = "SELECT settings AS settings_json, last_reading FROM series WHERE id = @id";
        return latest.HasLostReadings((await transaction.QueryAsync<SeriesRow>(Now, series))[0]) ? null : latest.Origin;
    }
}
