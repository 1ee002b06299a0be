using System.Collections.Concurrent;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>A series' part in its fleet's model.</summary>
/// <param name="Stored">Null while the fleet has none.</param>
/// <param name="Training">The fleet's last training.</param>
internal sealed record Share(StoredModel? Stored, FleetRow Training)
{
    public string Note =>
        (Stored, Training.Failure) switch
        {
            (null, null) =>
                $"It will share its fleet's model, global, which is trained once a series has {Fleet.LeastDays} days of readings.",
            (null, { } failure) => $"The model that it would share with its fleet could not be trained. {failure}",
            _ => "It shares one model, global, with the series that have the same model, step, horizon and issue time."
                + (Training.Failure is { } failure ? $" Training it again failed. {failure}" : ""),
        };

    /// <summary>The model as this series uses it. Null if there is none, or the series is too short for it.</summary>
    public FittedModel? For(SeriesRow row, LoadSeries load)
    {
        if (Stored?.Model is not { } model || load.Count < model.Needs.Reach)
            return null;
        var history = new History(load, load.Count);
        return model.Reused(history, row.Settings.Reach, model.Issue).Update(history);
    }
}

/// <summary>Holds one copy of each fleet's model for the whole node, and says when one is due for training.</summary>
internal sealed class SharedModels(FleetStore fleets, ReadingStore readings, FleetTraining train, IClock clock)
{
    private static readonly Duration RetryAfter = Duration.FromHours(1);

    private readonly ConcurrentDictionary<string, (long Revision, FittedModel? Model)> held = new();

    /// <summary>Null if the series has a model of its own.</summary>
    public async Task<Share?> FindAsync(SeriesRow row)
    {
        if (
            row.Settings.FleetName is not { } fleet
            || !Fleet.Shares(
                ModelCatalogue.Create(row.Settings.Model),
                await fleets.CountAsync(fleet, Fleet.MostForAuto + 1)
            )
        )
            return null;
        FleetRow training = await fleets.FindAsync(fleet);
        if (!held.TryGetValue(fleet, out var copy) || copy.Revision != training.Revision)
            held[fleet] = copy = (training.Revision, await ReadAsync(fleet));
        return new(
            copy.Model is null ? null : new(copy.Model, fleet, Instant.FromUnixTimeSeconds(training.TrainedAt)),
            training
        );
    }

    /// <summary>Asks for training if the fleet has no model, the series' refit time has passed, or the fleet has doubled.</summary>
    /// <returns>Whether it asked.</returns>
    public async Task<bool> TrainIfDueAsync(SeriesRow row, Share share)
    {
        (string fleet, FleetRow last) = (row.Settings.FleetName!, share.Training);
        if (
            share.Stored is null
            && row.Settings.StepLength * await readings.CountIntervalsAsync(row) < Duration.FromDays(Fleet.LeastDays)
        )
            return false;
        Duration since = clock.GetCurrentInstant() - Instant.FromUnixTimeSeconds(last.TrainedAt);
        int doubled = 2 * (int)last.Members;
        bool isDue =
            row.RetrainAsked
            || (last.Failure is null ? share.Stored is null || since >= row.Settings.RefitEvery : since >= RetryAfter)
            || (
                doubled <= FleetTrainer.MostMembers
                && await fleets.CountAsync(fleet, doubled, withReadings: true) == doubled
            );
        if (isDue)
            train(fleet, last.Revision);
        return isDue;
    }

    private async Task<FittedModel?> ReadAsync(string fleet)
    {
        try
        {
            return await fleets.ModelAsync(fleet);
        }
        catch (InvalidDataException)
        {
            // With no model, it is trained again.
            return null;
        }
    }
}
