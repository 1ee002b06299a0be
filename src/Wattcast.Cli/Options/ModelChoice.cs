using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>What --model names: models of the catalogue, and model files, which are held open.</summary>
internal sealed class ModelChoice : IDisposable
{
    private readonly string[] names;
    private readonly Dictionary<string, SavedModels> files = [];

    /// <param name="given">The default model stands in if there are none.</param>
    public ModelChoice(params string?[]? given)
    {
        names = [.. (given ?? []).OfType<string>().DefaultIfEmpty(ForecastOptions.DefaultModel).Distinct()];
        try
        {
            foreach (string name in names.Where(IsFile))
                files[name] = new SavedModels(name);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The first saved model, whose horizon, delay, zone and inputs are then the defaults.</summary>
    public FittedModel? Saved => files.Values.FirstOrDefault()?.First;

    /// <summary>The columns that these models take beside weather and holidays.</summary>
    public IReadOnlyList<string> Inputs =>
        [
            .. names
                .SelectMany(name =>
                    IsFile(name) ? files[name].First.Inputs
                    : ModelSpec.Parse(name).Name == ResponseEntry.Name ? [KnownInput.Price]
                    : []
                )
                .Distinct(),
        ];

    public static bool IsFile(string name) => name.EndsWith(ModelFile.Extension, StringComparison.OrdinalIgnoreCase);

    public Model[] Create(bool quantiles)
    {
        if (quantiles && files.Values.FirstOrDefault(file => !file.First.HasQuantiles) is { } bare)
            throw new WattcastException(
                $"{bare.Name} was trained with --quantiles none, so it has none to give. "
                    + "Add --quantiles none, or train it again."
            );
        return
        [
            .. names
                .Select(name => files.GetValueOrDefault(name) ?? ModelCatalogue.Create(name, quantiles))
                .DistinctBy(model => model.Name),
        ];
    }

    public void Dispose()
    {
        foreach (SavedModels file in files.Values)
            file.Dispose();
    }
}
