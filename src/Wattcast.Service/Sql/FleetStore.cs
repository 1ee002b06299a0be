using NodaTime;
using Wattcast.Models;

namespace Wattcast.Service.Sql;

/// <summary>The last training of a fleet. Times are Unix seconds.</summary>
internal sealed class FleetRow
{
    /// <summary>0 before the first training.</summary>
    public long Revision { get; init; }

    public long TrainedAt { get; init; }

    /// <summary>How many series had readings then.</summary>
    public long Members { get; init; }

    /// <summary>Why it gave no model.</summary>
    public string? Failure { get; init; }
}

/// <summary>The models that series share, each under its <see cref="SeriesSetup.FleetName"/>.</summary>
internal sealed class FleetStore(Database database, IClock clock)
{
    public async Task<FleetRow> FindAsync(string fleet) =>
        (
            await database.QueryAsync<FleetRow>(
                "SELECT revision, trained_at, members, failure FROM fleet_models WHERE fleet = @fleet",
                new { fleet }
            )
        ).FirstOrDefault() ?? new();

    /// <summary>Null if no training has given one.</summary>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public async Task<FittedModel?> ModelAsync(string fleet) =>
        await database.QueryAsync<byte[]>(
            "SELECT content FROM fleet_models WHERE fleet = @fleet AND content IS NOT NULL",
            new { fleet }
        )
            is [var content]
            ? await PackedModel.UnpackAsync(content, database)
            : null;

    /// <summary>How many of its series have readings, counting no further than <paramref name="limit"/>.</summary>
    public async Task<int> CountAsync(string fleet, int limit) =>
        (int)
            (
                await database.QueryAsync<long>(
                    "SELECT COUNT(*) FROM (SELECT 1 FROM series WHERE fleet = @fleet "
                        + "AND last_reading IS NOT NULL LIMIT @limit) AS counted",
                    new { fleet, limit }
                )
            )[0];

    /// <summary>The names of series with readings, scattered over the fleet by a multiplicative hash.</summary>
    public Task<List<string>> SampleAsync(string fleet, int limit) =>
        database.QueryAsync<string>(
            "SELECT name FROM series WHERE fleet = @fleet AND last_reading IS NOT NULL ORDER BY id * "
                + "2654435761 % 4294967296 LIMIT @limit",
            new { fleet, limit }
        );

    /// <summary>
    /// Stores the training that follows the revision <paramref name="after"/>, unless another has. One that failed
    /// keeps the old model.
    /// </summary>
    public Task SaveAsync(string fleet, long after, int members, FittedModel? model, string? failure)
    {
        const string Save = """
            INSERT INTO fleet_models (fleet, revision, trained_at, members, failure, content)
            VALUES (@fleet, @after + 1, @now, @members, @failure, @content)
            ON CONFLICT (fleet) DO UPDATE SET revision = excluded.revision, trained_at = excluded.trained_at,
                members = excluded.members, failure = excluded.failure,
                content = COALESCE(excluded.content, fleet_models.content)
            WHERE fleet_models.revision = @after
            """;
        PackedModel? packed = model is null ? null : new(model);
        var values = new
        {
            fleet,
            after,
            members,
            failure,
            content = packed?.Content,
            now = clock.GetCurrentInstant().ToUnixTimeSeconds(),
        };
        return packed is null
            ? database.ExecuteAsync(Save, values)
            : database.WriteAsync(transaction => packed.SaveAsync(transaction, Save, values));
    }
}
