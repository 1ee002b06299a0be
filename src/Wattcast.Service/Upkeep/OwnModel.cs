using NodaTime;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>One series' own model, held in memory between rounds of upkeep.</summary>
internal sealed class OwnModel(SeriesStore series, ModelStore models)
{
    // A model catches up from the readings, so saving it more often would only cost writes.
    private static readonly Duration SaveEvery = Duration.FromDays(7);

    private StoredModel? stored;
    private Source? storedFor;
    private Instant savedUntil;

    /// <summary>Null if there is none for the series' settings. For a damaged one, training is asked for.</summary>
    public async Task<StoredModel?> RecallAsync(SeriesRow row)
    {
        // After a revision the saved copy is read again, and catches up from the readings as they are now.
        var training = new Source(
            row.Id,
            row.TrainedAt,
            row.TrainedOn,
            row.Settings.Recipe,
            row.Revision,
            row.RevisedFrom,
            row.TrainedWith
        );
        if (stored is not null && storedFor == training)
            return stored;
        try
        {
            stored = await models.FindAsync(row);
        }
        catch (InvalidDataException)
        {
            stored = null;
            await series.AskRetrainAsync(row.Id);
        }
        storedFor = training;
        savedUntil = stored?.Model.SeenUntil ?? default;
        return stored;
    }

    /// <summary>Whether the saved copy of the recalled model has learned from readings that are now other, or gone.</summary>
    public bool IsSpoiled(SeriesRow row) =>
        stored is not null && (row.RevisedFrom < savedUntil.ToUnixTimeSeconds() || savedUntil > row.ReadingsEnd);

    public void Forget() => stored = null;

    /// <summary>
    /// The recalled model with the new readings taken in. Null if there is none, or they do not suit it.
    /// </summary>
    public async Task<FittedModel?> UpdateAsync(SeriesRow row, LoadSeries load)
    {
        if (stored is null)
            return null;
        try
        {
            stored = stored with { Model = stored.Model.Update(new History(load, load.Count)) };
        }
        catch (WattcastException)
        {
            return null;
        }
        if (stored.Model.SeenUntil - savedUntil >= SaveEvery && row.RevisedFrom is null)
        {
            await models.SaveAsync(row, stored);
            savedUntil = stored.Model.SeenUntil;
        }
        return stored.Model;
    }

    /// <summary>While these stay the same, so does the saved model. Two trainings may end within one second.</summary>
    private sealed record Source(
        long Id,
        long? TrainedAt,
        long TrainedOn,
        string Recipe,
        long Revision,
        long? RevisedFrom,
        string? TrainedWith
    );
}
