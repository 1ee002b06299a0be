using NodaTime;

namespace Wattcast.Service.Sql;

/// <summary>A long computation that a client asked for. Times are Unix seconds.</summary>
internal sealed class JobRow
{
    public const string Queued = "queued",
        Running = "running",
        Done = "done",
        Failed = "failed",
        Cancelled = "cancelled";

    public string Id { get; init; } = "";

    public string State { get; init; } = "";

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; init; }

    public string Request { get; init; } = "";

    /// <summary>JSON once it is done; a message if it failed.</summary>
    public string? Result { get; init; }

    public long CreatedAt { get; init; }

    public long UpdatedAt { get; init; }
}

/// <summary>
/// The process that holds a job keeps touching its row. Any other can read it, cancel it, or see that the holder has
/// died.
/// </summary>
internal sealed class JobStore(Database database, IClock clock)
{
    private const int SilentSeconds = 30,
        MostKept = 100;
    private const string Select = "SELECT id, state, progress, request, result, created_at, updated_at FROM jobs",
        Open = "state IN ('queued', 'running')";
    private const string Died = "The service stopped before this job ended. Start it again.";

    private long Now => clock.GetCurrentInstant().ToUnixTimeSeconds();

    /// <summary>Only a series' latest jobs are kept.</summary>
    public Task AddAsync(string id, long seriesId, string request) =>
        database.ExecuteAsync(
            $"""
            DELETE FROM jobs WHERE series_id = @seriesId AND NOT {Open}
                AND id NOT IN (SELECT id FROM jobs WHERE series_id = @seriesId ORDER BY id DESC LIMIT @keep);
            INSERT INTO jobs (id, series_id, state, request, created_at, updated_at)
            SELECT @id, id, 'queued', @request, @Now, @Now FROM series WHERE id = @seriesId
            """,
            new
            {
                id,
                seriesId,
                request,
                Now,
                keep = MostKept - 1,
            }
        );

    public async Task<JobRow?> FindAsync(long seriesId, string id) =>
        (await ReadAsync($"{Select} WHERE series_id = @seriesId AND id = @id", new { seriesId, id })).FirstOrDefault();

    /// <summary>Newest first.</summary>
    public Task<List<JobRow>> ListAsync(long seriesId) =>
        ReadAsync($"{Select} WHERE series_id = @seriesId ORDER BY id DESC", new { seriesId });

    /// <returns>False if it has ended, been cancelled or gone with its series.</returns>
    public async Task<bool> UpdateAsync(string id, string state, double progress, string? result = null) =>
        await database.ExecuteAsync(
            "UPDATE jobs SET state = @state, progress = @progress, result = @result, "
                + $"updated_at = @Now WHERE id = @id AND {Open}",
            new
            {
                id,
                state,
                progress,
                result,
                Now,
            }
        ) > 0;

    private async Task<List<JobRow>> ReadAsync(string sql, object parameters)
    {
        List<JobRow> jobs = await database.QueryAsync<JobRow>(sql, parameters);
        long limit = Now - SilentSeconds;
        if (!jobs.Exists(job => job.State is JobRow.Queued or JobRow.Running && job.UpdatedAt < limit))
            return jobs;
        await database.ExecuteAsync(
            $"UPDATE jobs SET state = 'failed', result = @message WHERE {Open} AND updated_at < @limit",
            new { message = Died, limit }
        );
        return await database.QueryAsync<JobRow>(sql, parameters);
    }
}
