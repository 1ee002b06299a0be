using System.Collections.Concurrent;
using NodaTime;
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
    public string Note => NoteOf(Training, Stored is not null);

    public static string NoteOf(FleetRow training, bool hasModel)
    {
        const string Shares =
            "It shares one model with the series that have the same model, step, horizon and issue time.";
        return (hasModel, training.Failure) switch
        {
            (false, null) => "It will share its fleet's model, "
                + $"which is trained once a series has {Fleet.LeastDays} days of readings.",
            (false, { } failure) => $"The model that it would share with its fleet could not be trained. {failure}",
            (true, null) => Shares,
            (true, { } failure) => $"{Shares} Training it again failed. {failure}",
        };
    }

    /// <summary>The model as this series uses it. Null if there is none, or the series is too short for it.</summary>
    public FittedModel? For(SeriesRow row, LoadSeries load)
    {
        if (Stored?.Model is not { } model || load.Count < model.Needs.LookBack)
            return null;
        var history = new History(load, load.Count);
        return model.Reused(history, row.Setup.Job.Horizon, model.Issue).Update(history);
    }
}

/// <summary>Holds one copy of each fleet's model for the whole node.</summary>
internal sealed class SharedModels(FleetStore fleets, ModelStore models)
{
    private readonly ConcurrentDictionary<string, (long Revision, FittedModel? Model)> held = new();

    /// <summary>Null if the series has a model of its own.</summary>
    public async Task<Share?> FindAsync(SeriesRow row) =>
        await WouldShareAsync(row, row.Setup.Job.Model) ? await OfFleetAsync(row.Setup.FleetName!) : null;

    /// <summary>What a series that has a model of its own could share instead. Null if its fleet is too small.</summary>
    public async Task<Share?> OfferAsync(SeriesRow row) =>
        await IsLargeAsync(row, row.Setup.Job.Model) ? await OfFleetAsync(row.Setup.FleetName!) : null;

    /// <summary>
    /// Whether this model would be trained across the series' fleet. A series keeps a model of its own until a
    /// comparison takes it away.
    /// </summary>
    public async Task<bool> WouldShareAsync(SeriesRow row, Model model) =>
        await IsLargeAsync(row, model)
        && (Forecaster.Shares(model, count: 1) || row.TrainedOn == 0 || !await models.HasAsync(row));

    /// <summary>
    /// Whether twice as many series have readings as at the last training, and a sample would hold them.
    /// </summary>
    public async Task<bool> HasDoubledAsync(SeriesRow row, Share share)
    {
        int doubled = 2 * (int)share.Training.Members;
        return doubled is > 0 and <= SeriesReader.MostMembers
            && await fleets.CountAsync(row.Setup.FleetName!, doubled) == doubled;
    }

    private async Task<bool> IsLargeAsync(SeriesRow row, Model model) =>
        row.Setup.FleetName is { } fleet
        && Forecaster.Shares(model, Math.Max(1, await fleets.CountAsync(fleet, Model.MostUnpooled + 1)));

    private async Task<Share> OfFleetAsync(string fleet)
    {
        FleetRow training = await fleets.FindAsync(fleet);
        if (!held.TryGetValue(fleet, out var copy) || copy.Revision != training.Revision)
        {
            copy = (training.Revision, await ReadAsync(fleet));
            held[fleet] = copy;
        }
        var trainedAt = Instant.FromUnixTimeSeconds(training.TrainedAt);
        return new(copy.Model is null ? null : new(copy.Model, trainedAt), training);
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
