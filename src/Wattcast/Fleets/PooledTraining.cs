using Wattcast.Ensembles;
using Wattcast.Ensembles.Adaptation;
using Wattcast.Ensembles.Weather;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Fleets;

/// <summary>Trains one model on many histories, with a stand-in for series that have no weather.</summary>
internal static class PooledTraining
{
    // An input that fewer series have would leave too few to learn from.
    private const double LeastShareWithInput = 0.25;

    public static FittedModel Fit(
        string name,
        Model learner,
        bool hasQuantiles,
        History[] sample,
        Horizon horizon,
        FitOptions options,
        CancellationToken cancellation
    )
    {
        IssueRule issue = options.IssueFor(sample[0]);
        // Meters in other zones may have a day of 25 hours where the first has none.
        int steps = sample.Max(history => issue.MostSteps(horizon, history.Grid));
        var task = new TrainingTask(horizon, steps, options, cancellation);

        var rules = InputRules.Of(learner);
        string[] common = CommonInputs(sample, rules);
        string[] calendarOnly = Array.FindAll(common, input => input == KnownInput.Holiday);
        string[][] sets = common.Length == calendarOnly.Length ? [common] : [common, calendarOnly];
        List<StandIn> standIns = [];
        foreach (string[] inputs in sets)
        {
            History[] histories = With(inputs, sample, rules);
            if (histories.Length == 0)
                continue;
            Predictor pooled = PooledPredictor.Train(learner, hasQuantiles, histories, task.Part(1.0 / sets.Length));
            bool hasWeather = histories[0].Inputs.Any(input => input.IsWeather);
            standIns.Add(
                new(inputs, hasWeather ? new WeatherAwarePredictor(pooled, steps, steps, site: null) : pooled)
            );
        }
        var predictor = new StandInPredictor(standIns[0].Inputs, [], steps, standIns);
        return FittedModel.Shared(name, predictor, sample, standIns[0].Inputs, task, issue);
    }

    private static string[] CommonInputs(History[] sample, InputRules rules) =>
        [
            .. sample
                .SelectMany(history => history.Inputs.Where(input => rules.CanLearn(input, history)))
                .CountBy(input => input.Name)
                .Where(input => input.Key == KnownInput.Holiday || input.Value >= LeastShareWithInput * sample.Length)
                .Select(input => input.Key),
        ];

    /// <summary>The histories that have these inputs, with no others, and with their stations joined.</summary>
    private static History[] With(string[] inputs, History[] sample, InputRules rules) =>
        [
            .. sample
                .Where(history => inputs.All(name => Has(history, name, rules)))
                .Select(history => history.WithInputs([.. inputs.Select(history.Input).OfType<KnownInput>()]))
                .Select(history => WeatherMix.Even(history).View(history)),
        ];

    private static bool Has(History history, string name, InputRules rules) =>
        name == KnownInput.Holiday || (history.Input(name) is { } input && rules.CanLearn(input, history));
}
