using Wattcast.Models;
using Wattcast.Models.Structural;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>
/// Trains a model on the weather that happened, and leaves the doubt in weather to come to a
/// <see cref="WeatherAwarePredictor"/>.
/// </summary>
/// <param name="model">What is trained.</param>
/// <param name="scoredSteps">How far ahead it scores forecasts of its own.</param>
/// <param name="shape">How the load's answer to the weather is fitted.</param>
internal sealed class WeatherAware(Model model, int scoredSteps, Seasonality shape) : Model
{
    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        if (!history.Inputs.Any(input => input.IsWeather))
            return model.Train(history, task);
        WeatherMix mix = StationWeights.Learn(history);
        string[] unhelpful = UnhelpfulWeather.Find(mix.View(history));
        mix = unhelpful is [] ? mix : mix.Without(unhelpful);
        foreach (Notice notice in WeatherNotices.Describe(mix, unhelpful))
            task.Log.Add(notice);

        History mixed = mix.View(history);
        var climate = new Lazy<SiteClimate>(() => SiteClimate.Learn(mixed, shape));
        // Whichever thread asks first does the work.
        if (task.Threads > 1)
            _ = Task.Run(() => climate.Value, task.Cancellation);
        // The model's last forecasts of its own reach past the history. Unless their weather was given, their errors
        // would not be the model's.
        bool isGiven = WeatherAwarePredictor.IsGiven(mixed, scoredSteps) || !climate.Value.Variables.Any();
        Predictor trained = isGiven
            ? model.Train(mixed, task)
            : model
                .Train(new WeatherOutlook(history, mix, climate.Value, scoredSteps).View, task)
                .WithoutOpenForecasts();
        var site = new SiteWeather(mix, climate.Value, DoubtRecord.StartingAt(history.Grid[history.Count]));
        return new WeatherAwarePredictor(trained, task.Steps, scoredSteps, site);
    }
}
