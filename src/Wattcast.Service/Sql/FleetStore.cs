using System.Data.Common;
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

    /// <summary>How often readings that it learned from have since been removed, or inputs came late.</summary>
    public long UrgentChanges { get; init; }

    /// <summary>How often such readings were corrected.</summary>
    public long RoutineChanges { get; init; }

    /// <summary>From 0 to 1, as of <see cref="ProgressAt"/>. Null once a training has ended.</summary>
    public double? TrainingProgress { get; init; }

    public long? ProgressAt { get; init; }

    public bool IsOutdated => UrgentChanges + RoutineChanges > 0;
}

/// <summary>The models that series share, each under its <see cref="SeriesSetup.FleetName"/>.</summary>
internal sealed class FleetStore(Database database, IClock clock)
{
    // Between two trainings that changes ask for. A large fleet always has some, and would keep a core busy.
    private static readonly Duration UrgentPause = Duration.FromMinutes(15),
        RoutinePause = Duration.FromDays(1);

    /// <summary>Outdates the model of a series' fleet, if it may have learned from a reading that is revised.</summary>
    public static Task MarkRevisedAsync(DbTransaction transaction, long id, long from, bool isUrgent)
    {
        string changes = isUrgent ? "urgent_changes" : "routine_changes";
        return transaction.ExecuteAsync(
            $"""
            UPDATE fleet_models SET {changes} = {changes} + 1
            WHERE fleet = (SELECT fleet FROM series WHERE id = @id AND sampled_until > @from)
            """,
            new { id, from }
        );
    }

    /// <summary>Notes the series' inputs that its fleet's model lacks. One that is new outdates the model.</summary>
    public Task OfferInputsAsync(SeriesRow row, string[] inputs) =>
        database.WriteAsync(async transaction =>
        {
            var values = new
            {
                row.Id,
                row.Setup.FleetName,
                offered = string.Join('\n', inputs),
            };
            await transaction.ExecuteAsync("UPDATE series SET offered_inputs = @offered WHERE id = @Id", values);
            const string Outdate =
                "UPDATE fleet_models SET urgent_changes = urgent_changes + 1 WHERE fleet = @FleetName";
            return inputs.Except(row.OfferedInputs.Split('\n')).Any()
                ? await transaction.ExecuteAsync(Outdate, values)
                : 0;
        });

    /// <summary>The fleets whose models are outdated, and whose pause is over.</summary>
    public Task<List<(string Fleet, long Revision)>> OutdatedAsync() =>
        database.QueryAsync<(string, long)>(
            """
            SELECT fleet, revision FROM fleet_models
            WHERE (urgent_changes > 0 AND relearned_at <= @urgent) OR (routine_changes > 0 AND relearned_at <= @routine)
            """,
            new
            {
                urgent = (clock.GetCurrentInstant() - UrgentPause).ToUnixTimeSeconds(),
                routine = (clock.GetCurrentInstant() - RoutinePause).ToUnixTimeSeconds(),
            }
        );

    /// <summary>Call it before a training reads these series, so that no revision meanwhile is missed.</summary>
    public async Task MarkSampledAsync(string fleet, IReadOnlyList<string> names)
    {
        await database.ExecuteAsync(
            "INSERT INTO fleet_models (fleet, revision, trained_at, members) VALUES (@fleet, 0, 0, 0) "
                + "ON CONFLICT DO NOTHING",
            new { fleet }
        );
        long until = ReadingChange.LatestStart(clock.GetCurrentInstant());
        await database.ExecuteAsync(
            "UPDATE series SET sampled_until = @until WHERE name = @name",
            names.Select(name => new { name, until })
        );
    }

    public Task MarkProgressAsync(string fleet, double share) =>
        database.ExecuteAsync(
            "UPDATE fleet_models SET training_progress = @share, progress_at = @now WHERE fleet = @fleet",
            new
            {
                fleet,
                share,
                now = clock.GetCurrentInstant().ToUnixTimeSeconds(),
            }
        );

    /// <summary>Has each of these series forecast again.</summary>
    public Task AskForecastsAsync(IReadOnlyList<string> names) =>
        database.ExecuteAsync(
            "UPDATE series SET version = version + 1 WHERE name = @name",
            names.Select(name => new { name })
        );

    public async Task<FleetRow> FindAsync(string fleet) =>
        (
            await database.QueryAsync<FleetRow>(
                "SELECT revision, trained_at, members, failure, urgent_changes, routine_changes, "
                    + "training_progress, progress_at FROM fleet_models WHERE fleet = @fleet",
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
    /// Stores the training that began at <paramref name="before"/>, unless another has followed that. One that failed
    /// keeps the old model, unless it was outdated. Changes that came meanwhile stay waiting.
    /// </summary>
    public Task SaveAsync(string fleet, FleetRow before, int members, FittedModel? model, string? failure)
    {
        string kept = before.IsOutdated ? "NULL" : "fleet_models.content";
        string save = $"""
            INSERT INTO fleet_models (fleet, revision, trained_at, members, failure, content)
            VALUES (@fleet, @after + 1, @now, @members, @failure, @content)
            ON CONFLICT (fleet) DO UPDATE SET revision = excluded.revision, trained_at = excluded.trained_at,
                members = excluded.members, failure = excluded.failure, training_progress = NULL,
                content = COALESCE(excluded.content, {kept}),
                urgent_changes = fleet_models.urgent_changes - @UrgentChanges,
                routine_changes = fleet_models.routine_changes - @RoutineChanges
                {(before.IsOutdated ? ", relearned_at = @now" : "")}
            WHERE fleet_models.revision = @after
            """;
        PackedModel? packed = model is null ? null : new(model);
        var values = new
        {
            fleet,
            after = before.Revision,
            before.UrgentChanges,
            before.RoutineChanges,
            members,
            failure,
            content = packed?.Content,
            now = clock.GetCurrentInstant().ToUnixTimeSeconds(),
        };
        return packed is null
            ? database.ExecuteAsync(save, values)
            : database.WriteAsync(transaction => packed.SaveAsync(transaction, save, values));
    }
}
