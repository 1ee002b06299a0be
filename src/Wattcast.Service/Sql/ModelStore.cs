using System.IO.Compression;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models;

namespace Wattcast.Service.Sql;

/// <param name="Model">What forecasts.</param>
/// <param name="Recipe">The <see cref="SeriesSettings.Recipe"/> that it was trained for.</param>
/// <param name="TrainedAt">When it took over.</param>
internal sealed record StoredModel(FittedModel Model, string Recipe, Instant TrainedAt);

/// <summary>Each series' current model, as a model file's content in gzip, whose checksum guards it.</summary>
internal sealed class ModelStore(Database database)
{
    public static byte[] Pack(FittedModel model)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
            zip.Write(ModelFile.Encode(model));
        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static FittedModel Unpack(byte[] content)
    {
        using var plain = new MemoryStream();
        using var zip = new GZipStream(new MemoryStream(content), CompressionMode.Decompress);
        zip.CopyTo(plain);
        return ModelFile.Decode(plain.GetBuffer().AsSpan(0, (int)plain.Length));
    }

    /// <summary>Null if there is none for the series' present settings.</summary>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public async Task<StoredModel?> FindAsync(SeriesRow row) =>
        await database.QueryAsync<(long TrainedAt, byte[] Content)>(
            "SELECT trained_at, content FROM models WHERE series_id = @Id AND recipe = @Recipe",
            new { row.Id, row.Settings.Recipe }
        )
            is [var found]
            ? new(Unpack(found.Content), row.Settings.Recipe, Instant.FromUnixTimeSeconds(found.TrainedAt))
            : null;

    /// <summary>It never replaces one that took over later, and does nothing if the series is gone.</summary>
    public Task SaveAsync(long id, StoredModel stored) =>
        database.ExecuteAsync(
            """
            INSERT INTO models (series_id, recipe, trained_at, content) SELECT id, @Recipe, @trainedAt, @content FROM series WHERE id = @id
            ON CONFLICT (series_id) DO UPDATE SET recipe = excluded.recipe, trained_at = excluded.trained_at, content = excluded.content
            WHERE models.trained_at <= excluded.trained_at
            """,
            new
            {
                id,
                stored.Recipe,
                trainedAt = stored.TrainedAt.ToUnixTimeSeconds(),
                content = Pack(stored.Model),
            }
        );
}
