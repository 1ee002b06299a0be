using Wattcast.Ensembles.Adaptation;
using Wattcast.Ensembles.Seasons;
using Wattcast.Ensembles.Weather;
using Wattcast.Models;
using Wattcast.Models.Structural;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>A bare model made ready for use: adapted to its errors, and able to do without missing inputs.</summary>
internal sealed class Operational(string name, Model model, bool quantiles) : Model
{
    public override string Name => name;

    public Model Bare => model;

    public bool HasQuantiles => quantiles;

    internal override Model? Interim => model.Interim;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    internal override Model? PooledFor(int seriesCount) => model.PooledFor(seriesCount);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        int near = model.Has(Abilities.YieldsToSeasons) ? LongRange.NearSteps(history, task.Steps) : task.Steps;
        Model settled = model.SettledFor(history, task with { Steps = near });
        var whole = new LongRange(new Adapted(settled, quantiles), near);
        Seasonality shape = settled.Has(Abilities.NeedsNoTraining) ? Seasonality.LastYear : Seasonality.Near;
        var rules = InputRules.Of(model);
        Model inWeather = rules.DrawsWeather ? new WeatherAware(new SolarAware(whole), near, shape) : whole;
        return new InputStandIns(inWeather, rules).Train(history, task);
    }
}
