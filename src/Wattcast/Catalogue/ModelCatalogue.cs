using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Models.Pretrained;
using Wattcast.Models.Regression;
using Wattcast.Models.Trees;
using Wattcast.Series;

namespace Wattcast.Catalogue;

/// <summary>Every built-in model, by name.</summary>
public static class ModelCatalogue
{
    internal static IReadOnlyList<CatalogueEntry> Entries { get; } =
    [
        new(
            "auto",
            "The default: the pretrained network, tuned and blended as far as the history supports",
            options => new Auto
            {
                Effort = options.Choice(
                    "effort",
                    Effort.Normal,
                    "How hard it works",
                    ("normal", Effort.Normal),
                    ("fast", Effort.Fast),
                    ("best", Effort.Best)
                ),
            }
        ),
        new(
            PretrainedModel.CatalogueName,
            "The shipped network, which needs no training and a day of readings",
            options =>
            {
                int updates = options.Whole("tune", 0, 0, 20_000, "Updates of tuning on the series");
                return new PretrainedModel { Tuning = updates > 0 ? new FineTuning(updates) : null };
            }
        ),
        new("naive", "The last reading", _ => SeasonalNaive.Last),
        new("yesterday", "The same time on the last known day", _ => SeasonalNaive.Yesterday),
        new("last-week", "The same time a week before", _ => SeasonalNaive.LastWeek),
        new(
            "profile",
            "The median of recent days at each time, working days and days off apart",
            options => new Profile(options.Whole("days", Profile.DefaultDays, 1, 366, "How many days back it looks"))
        ),
        new("ridge", "Linear regression on lags, calendar and weather, which goes on learning", options => new Ridge(
            options.Number("penalty", 1, 1e-4, 1e4, "Multiplies the penalty on its weights")
        )),
        ArimaEntry.Entry,
        new("boost", "Gradient-boosted trees (LightGBM) on lags, calendar and weather", options => new Boost
        {
            Trees = options.Whole("trees", new Boost().Trees, 1, 10_000, "How many trees"),
            Leaves = options.Whole("leaves", new Boost().Leaves, 2, 1024, "The most leaves on a tree"),
            Rate = options.Number("rate", new Boost().Rate, 1e-4, 1, "The learning rate"),
        }),
        .. NetworkEntries.All,
        .. WindowEntries.All,
        .. StackEntries.All,
        ResponseEntry.Entry,
    ];

    /// <summary>
    /// Makes a model from text such as "ridge" or "lstm:window=10,units=60". <c>wattcast models</c> lists the names and
    /// options.
    /// </summary>
    /// <param name="spec">The name, and any options.</param>
    /// <param name="quantiles">Whether to calibrate quantiles, which about doubles the time to fit.</param>
    /// <exception cref="OptionException">The name or an option is wrong.</exception>
    public static Model Create(string spec, bool quantiles = true)
    {
        var parsed = ModelSpec.Parse(spec);
        return new Operational(parsed.ToString(), Bare(parsed), quantiles);
    }

    /// <summary>
    /// Gives a model of your own what the built-in ones have: quantiles from its errors, and a stand-in for inputs that
    /// are missing.
    /// </summary>
    public static Model WithQuantiles(Model model) =>
        model is Operational or Auto
            ? throw new ArgumentException(
                "A built-in model has quantiles already, unless it was created without them.",
                nameof(model)
            )
            : new Operational(model.Name, model, quantiles: true);

    /// <summary>The model alone, with no calibration and no stand-ins for missing inputs.</summary>
    internal static Model Bare(ModelSpec spec)
    {
        CatalogueEntry entry = Find(spec.Name);
        var options = new OptionReader(entry.Name, spec.Options);
        Model model = entry.Make(options);
        options.RefuseUnknown();
        return model;
    }

    internal static CatalogueEntry Find(string name) =>
        Entries.FirstOrDefault(entry => entry.Name == name)
        ?? throw new OptionException(
            $"There is no model \"{name}\". Use one of {string.Join(", ", Entries.Select(entry => entry.Name))}, "
                + $"or a file that ends in {ModelFile.Extension}."
        );
}
