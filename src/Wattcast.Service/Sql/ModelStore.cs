using System.Data.Common;
using NodaTime;
using Wattcast.Models;

namespace Wattcast.Service.Sql;

/// <param name="Model">What forecasts.</param>
/// <param name="TrainedAt">When it took over.</param>
internal sealed record StoredModel(FittedModel Model, Instant TrainedAt);

/// <summary>Each series' current model.</summary>
internal sealed class ModelStore(Database database)
{
    // It never replaces a model that took over later. Deleting first lets SQLite use the old one's pages again.
    private const string Save = $"""
        DELETE FROM models WHERE trained_at <= @trainedAt
            AND series_id IN (SELECT id FROM series WHERE {SeriesRow.IsUnchanged});
        INSERT INTO models (series_id, recipe, trained_at, content)
        SELECT id, @Recipe, @trainedAt, @Content FROM series WHERE {SeriesRow.IsUnchanged}
        ON CONFLICT (series_id) DO UPDATE
        SET recipe = excluded.recipe, trained_at = excluded.trained_at, content = excluded.content
        WHERE models.trained_at <= excluded.trained_at
        """;

    /// <summary>The write that saves a model. It is packed here, so that no transaction waits for that.</summary>
    public static Func<DbTransaction, Task<int>> Saving(SeriesRow row, StoredModel stored)
    {
        var packed = new PackedModel(stored.Model);
        var values = new
        {
            row.Id,
            row.SettingsJson,
            row.Settings.Recipe,
            trainedAt = stored.TrainedAt.ToUnixTimeSeconds(),
            packed.Content,
        };
        return transaction => packed.SaveAsync(transaction, Save, values);
    }

    /// <summary>Null if there is none for the series' present settings.</summary>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public async Task<StoredModel?> FindAsync(SeriesRow row) =>
        await database.QueryAsync<(long TrainedAt, byte[] Content)>(
            "SELECT trained_at, content FROM models WHERE series_id = @Id AND recipe = @Recipe",
            new { row.Id, row.Settings.Recipe }
        )
            is [var found]
            ? new(await PackedModel.UnpackAsync(found.Content, database), Instant.FromUnixTimeSeconds(found.TrainedAt))
            : null;

    public async Task<bool> HasAsync(SeriesRow row) =>
        await database.QueryAsync<long>(
            "SELECT series_id FROM models WHERE series_id = @Id AND recipe = @Recipe",
            new { row.Id, row.Settings.Recipe }
        )
            is [_];

    /// <summary>It does nothing if the series is gone, or has other settings.</summary>
    public Task SaveAsync(SeriesRow row, StoredModel stored) => database.WriteAsync(Saving(row, stored));
}
