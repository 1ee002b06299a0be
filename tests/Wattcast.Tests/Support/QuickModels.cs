using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Tests.Support;

/// <summary>The catalogue's models, with their training cut short.</summary>
internal static class QuickModels
{
    public static TheoryData<string> Names => [.. ModelCatalogue.Entries.Select(entry => entry.Name)];

    public static Model Create(string name, int steps = 20)
    {
        Assert.SkipWhen(
            name == "boost" && !Wattcast.Models.Trees.LightGbm.IsAvailable,
            "LightGBM cannot be loaded here."
        );
        bool hasSteps = ModelCatalogue
            .Entries.Single(entry => entry.Name == name)
            .Options.Any(option => option.Name == "steps");
        return ModelCatalogue.Create(hasSteps ? $"{name}:steps={steps},batch=32" : name);
    }

    public static Forecast Forecast(
        this Model model,
        LoadSeries series,
        string horizon = "24h",
        int threads = 1,
        Duration delay = default
    ) =>
        model
            .Fit(
                series,
                Horizon.Parse(horizon),
                new FitOptions { Threads = threads, Delay = delay },
                TestContext.Current.CancellationToken
            )
            .Forecast(series);

    public static double[] Numbers(this Forecast forecast) =>
        [
            .. forecast.SelectMany(point =>
                new[]
                {
                    point.Quantile(0.05),
                    point.Quantile(0.3),
                    point.Value,
                    point.Quantile(0.9),
                    point.Quantile(0.999),
                }
            ),
        ];
}
