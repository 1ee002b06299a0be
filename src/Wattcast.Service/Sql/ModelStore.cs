using System.IO.Compression;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models;

namespace Wattcast.Service.Sql;

/// <param name="Model">What forecasts.</param>
/// <param name="TrainedAt">When it took over.</param>
internal sealed record StoredModel(FittedModel Model, Instant TrainedAt);

/// <summary>Each series' current model, as a model file's content in gzip, whose checksum guards it.</summary>
internal sealed class ModelStore(Database database)
{
    /// <summary>It takes <see cref="ValuesFor"/>, and never replaces a model that took over later.</summary>
    public const string Save = $"""
        INSERT INTO models (series_id, recipe, trained_at, content)
        SELECT id, @Recipe, @trainedAt, @content FROM series WHERE {SeriesRow.IsUnchanged}
        ON CONFLICT (series_id) DO UPDATE
        SET recipe = excluded.recipe, trained_at = excluded.trained_at, content = excluded.content
        WHERE models.trained_at <= excluded.trained_at
        """;

    public static object ValuesFor(SeriesRow row, StoredModel stored) =>
        new
        {
            row.Id,
            row.SettingsJson,
            row.Settings.Recipe,
            trainedAt = stored.TrainedAt.ToUnixTimeSeconds(),
            content = Pack(stored.Model),
        };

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
            ? new(Unpack(found.Content), Instant.FromUnixTimeSeconds(found.TrainedAt))
            : null;

    /// <summary>It does nothing if the series is gone, or has other settings.</summary>
    public Task SaveAsync(SeriesRow row, StoredModel stored) => database.ExecuteAsync(Save, ValuesFor(row, stored));
}
