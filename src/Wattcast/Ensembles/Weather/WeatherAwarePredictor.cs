using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>
/// Runs a model in the expected weather, and widens its bands by what other weather would do. The model scores itself
/// only on weather that has happened, so no doubt is counted twice.
/// </summary>
/// <param name="model">It has taken in the origins whose whole horizon has its final weather.</param>
/// <param name="allSteps">Intervals in a prediction.</param>
/// <param name="scoredSteps">How far ahead the model scores forecasts of its own.</param>
/// <param name="site">Null for a fleet's model, which keeps nothing about any series.</param>
internal sealed class WeatherAwarePredictor(Predictor model, int allSteps, int scoredSteps, SiteWeather? site)
    : Predictor
{
    public const string Kind = "weather-aware";

    // Older errors would have faded, and this bounds the work after a long pause.
    private const int MostDaysToCatchUp = 120;

    internal override bool HasBands => model.HasBands;

    internal override bool DrawsWeather => true;

    private SiteWeather? Site => site;

    /// <summary>Whether every variable reaches nearly so many steps past the history.</summary>
    public static bool IsGiven(History history, int steps) =>
        history.Inputs.All(input => !input.IsWeather || InputRules.Covers(input, history, history.Count + steps));

    public static WeatherAwarePredictor Load(State state, Func<State, Predictor> load) =>
        new(
            load(state.Part("model")),
            state.Steps(),
            state.Steps("scored_steps"),
            state.Has("site") ? SiteWeather.Load(state.Part("site")) : null
        );

    public override Prediction Predict(History history) => Predict(history, allSteps);

    public override Predictor Update(History history)
    {
        if (site is null)
            return this;
        TimeGrid grid = history.Grid;
        int earliest = Math.Max(LookBack(grid), history.Count - MostDaysToCatchUp * grid.StepsPerDay);
        WeatherAwarePredictor current = this;
        while (HasBands && IsIssued(history))
        {
            int due = Math.Max(earliest, grid.IndexFrom(current.Site!.Doubt.Due));
            if (due > history.Count)
                break;
            History then = history.Earlier(due);
            current = current.Settled(then).Scored(then);
        }
        return current.Settled(history);
    }

    internal override Prediction Predict(History history, int steps)
    {
        Run run = RunOn(history, steps);
        IEnumerable<Notice> notices = WeatherNotices.Describe(Mix(history).View(history), steps);
        return run.Scenarios.Value?.ToPrediction(site?.Doubt.Factor ?? 1, notices) ?? run.Model.PredictOnce(run.View);
    }

    internal override Predictor Core(History history, int steps)
    {
        Run run = RunOn(history, steps);
        return run.Model.Core(run.View, steps);
    }

    internal override int LookBack(TimeGrid grid) => model.LookBack(grid);

    internal override int UsefulLookBack(TimeGrid grid) => model.UsefulLookBack(grid);

    internal override State Save()
    {
        State state = new(Kind)
        {
            { "model", model.Save() },
            { "steps", allSteps },
            { "scored_steps", scoredSteps },
        };
        if (site is not null)
            state.Add("site", site.Save());
        return state;
    }

    private static bool IsIssued(History history) => history.Inputs.Any(input => input.IsIssued);

    private WeatherAwarePredictor Settled(History history)
    {
        History mixed = site!.Mix.View(history);
        // An issued forecast will be replaced. Any other weather is final as far as it goes.
        int final = IsIssued(history)
            ? history.Count
            : mixed.Inputs.Where(input => input.IsWeather).Select(input => input.End).DefaultIfEmpty().Max();
        int known = Math.Min(history.Count, final - scoredSteps);
        Predictor updated = known >= model.LookBack(history.Grid) ? model.Update(mixed.Earlier(known)) : model;
        return new(updated, allSteps, scoredSteps, site with { Climate = site.Climate.Update(mixed) });
    }

    private WeatherAwarePredictor Scored(History history)
    {
        bool hasForecast = site!.Mix.View(history).Inputs.Any(input => input.IsWeather && input.End > history.Origin);
        double[][] issued = hasForecast ? RunOn(history, allSteps).Scenarios.Value?.Parts() ?? [] : [];
        return new(model, allSteps, scoredSteps, site with { Doubt = site.Doubt.Next(history, issued) });
    }

    private WeatherMix Mix(History history) =>
        site?.Mix ?? history.Derive(typeof(WeatherMix), () => WeatherMix.Even(history));

    private Run RunOn(History history, int steps)
    {
        WeatherMix mix = Mix(history);
        History mixed = mix.View(history);
        bool isWhole = site?.Climate.Variables.All(variable => mixed.Input(variable.Name) is not null) ?? true;
        // Scenarios would take most of the time of a fleet's meter, whose own noise far outweighs a forecast's error.
        bool isInDoubt = IsIssued(history) || (history.IsLive && site is not null && HasBands);
        bool draws = isInDoubt || !isWhole || !IsGiven(mixed, steps);
        return history.Derive((model, site?.Climate, draws), () =>
        {
            SiteClimate? climate = draws ? site?.Climate ?? SiteClimate.Recent(mixed) : null;
            WeatherOutlook? outlook = climate?.Variables.Any() == true ? new(history, mix, climate, allSteps) : null;
            History view = outlook?.View ?? mixed;
            // The origins since the last update are scored only as far as the readings go, and then forgotten.
            Predictor current = model.Update(view);
            return new Run(
                current,
                view,
                new(() => outlook is null ? null : new(current.PredictOnce(view), outlook, history.Count))
            );
        });
    }

    private sealed record Run(Predictor Model, History View, Lazy<ScenarioBands?> Scenarios);
}
