using NodaTime;
using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Finds inputs that one series' model could learn from now, and could not when it was trained.</summary>
internal sealed class LateInputs(SeriesReader reader, IClock clock)
{
    // An input that covers only the last months stays unusable for long, and looking means reading all the history.
    private static readonly Duration LookEvery = Duration.FromDays(1);

    private Instant nextLook = Instant.MinValue;

    /// <summary>The names of the inputs that a training on these readings would learn from.</summary>
    public static string[] Usable(LoadSeries load, Model model)
    {
        var history = new History(load, load.Count);
        return
        [
            .. history
                .Inputs.Where(input => model.Uses(input) && InputRules.Of(model).CanLearn(input, history))
                .Select(input => input.Name),
        ];
    }

    /// <summary>Those that the series' own model learned from.</summary>
    public static IReadOnlyList<string> Learned(SeriesRow row, FittedModel? model) =>
        row.TrainedWith?.Split('\n') ?? model?.Inputs ?? [];

    public async Task<bool> AnyAsync(
        SeriesRow row,
        FittedModel? model,
        LoadSeries recent,
        CancellationToken cancellation
    )
    {
        bool HasNew(LoadSeries load) => Usable(load, row.Setup.Job.Model).Except(Learned(row, model)).Any();
        Instant now = clock.GetCurrentInstant();
        bool followsReadings = row.ChangedFrom is not null;
        if (row.TrainedAt is null || (followsReadings && now < nextLook) || !HasNew(recent))
            return false;
        if (await reader.LoadAsync(row, null, cancellation) is { } whole && HasNew(whole))
            return true;
        nextLook = now + LookEvery;
        return false;
    }
}
