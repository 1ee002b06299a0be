namespace Wattcast.Service.Sql;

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

    /// <summary>With one more reading.</summary>
    public LiveAccuracy Plus((float Median, float Low, float High) point, double actual) =>
        new()
        {
            Forecasts = Forecasts,
            Scored = Scored + 1,
            Error = Error + Math.Abs(ForecastContent.Widened(point.Median) - actual),
            Size = Size + Math.Abs(actual),
            Covered = Covered + (point.Low <= (float)actual && (float)actual <= point.High ? 1 : 0),
        };
}

/// <summary>The error of the scored forecasts of a span, in percent, and the first of their origins.</summary>
internal sealed class ScoredSpan
{
    public double? Wape { get; init; }

    public long? FirstOrigin { get; init; }
}

/// <summary>The sums that say how each forecast did.</summary>
internal sealed class ScoreStore(Database database)
{
    /// <summary>
    /// A page of the forecasts whose scores a change to the readings from a time on may alter, with their tracks alone.
    /// </summary>
    /// <param name="id">The series.</param>
    /// <param name="from">The first reading that changed.</param>
    /// <param name="last">The last reading that there is.</param>
    /// <param name="after">The last of the page before.</param>
    /// <param name="limit">How many.</param>
    public Task<List<ForecastRow>> AffectedAsync(long id, long from, long last, ForecastRow? after, int limit) =>
        database.QueryAsync<ForecastRow>(
            $"""
            {ForecastStore.SelectTracks}
            WHERE series_id = @id AND ends >= @ends AND (ends > @ends OR id > @after) AND (origin <= @last OR scored > 0)
                AND {RetentionStore.IsWhole}
            ORDER BY ends, id LIMIT @limit
            """,
            new
            {
                id,
                last,
                limit,
                ends = after?.Ends ?? from,
                after = after?.Id ?? long.MaxValue,
            }
        );

    /// <param name="scores">Each forecast's id, and its whole sums.</param>
    /// <param name="until">They hold the readings before this time.</param>
    public Task SaveAsync(IReadOnlyList<(long Id, LiveAccuracy Sums)> scores, long until) =>
        database.ExecuteAsync(
            """
            UPDATE forecasts SET scored = @Scored, error = @Error, size = @Size, covered = @Covered, scored_until = @until
            WHERE id = @Id
            """,
            scores.Select(row => new
            {
                row.Id,
                row.Sums.Scored,
                row.Sums.Error,
                row.Sums.Size,
                row.Sums.Covered,
                until,
            })
        );

    /// <summary>For origins from one time up to but not including another. It reads only an index.</summary>
    public async Task<ScoredSpan> SpanAsync(long id, long from, long to) =>
        (
            await database.QueryAsync<ScoredSpan>(
                """
                SELECT 100 * SUM(error) / NULLIF(SUM(size), 0) AS wape, MIN(origin) AS first_origin FROM forecasts
                WHERE series_id = @id AND scored > 0 AND ends > @from AND origin >= @from AND origin < @to
                """,
                new
                {
                    id,
                    from,
                    to,
                }
            )
        )[0];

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
