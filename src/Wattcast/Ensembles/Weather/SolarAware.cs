using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>
/// Where a site has solar panels, shows a model the irradiance times their capacity, so that what it learned of the
/// sun still holds as they grow.
/// </summary>
internal sealed class SolarAware(Model model) : Model
{
    // With less, only the pretrained network forecasts, and it measures the sun's effect afresh each day.
    private const int LeastDays = 180;

    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        SolarCapacity? solar = history.Input(KnownInput.Irradiance) is { } sun ? new(history, sun) : null;
        if (solar is not { IsFound: true })
            return model.Train(history, task);
        task.Log.Add(solar.Describe());
        if (history.Days < LeastDays)
            return model.Train(history, task);
        double usualYield = solar.UsualYield;
        return new SolarAwarePredictor(model.Train(SolarAwarePredictor.View(history, usualYield), task), usualYield);
    }
}

/// <param name="model">It reads the scaled irradiance.</param>
/// <param name="usualYield">That at which the irradiance is left as it is.</param>
internal sealed class SolarAwarePredictor(Predictor model, double usualYield) : Predictor
{
    public const string Kind = "solar-aware";

    // So that a past forecast of up to a week, made again to be scored, sees no more than it did then.
    private const int LagDays = 8;

    internal override bool HasBands => model.HasBands;

    public static History View(History history, double usualYield) =>
        history.Derive((typeof(SolarAware), usualYield), () =>
        {
            KnownInput Scaled(KnownInput input) =>
                input.Name == KnownInput.Irradiance
                    ? new SolarCapacity(history, input).Scaled(usualYield, LagDays)
                    : input;
            return history.WithInputs([.. history.Inputs.Select(Scaled)]);
        });

    public static SolarAwarePredictor Load(State state, Func<State, Predictor> load) =>
        new(load(state.Part("model")), state.Number("usual_yield"));

    public override Prediction Predict(History history) => model.PredictOnce(View(history, usualYield));

    public override Predictor Update(History history) =>
        new SolarAwarePredictor(model.Update(View(history, usualYield)), usualYield);

    internal override Predictor WithoutOpenForecasts() =>
        new SolarAwarePredictor(model.WithoutOpenForecasts(), usualYield);

    internal override int LookBack(TimeGrid grid) => model.LookBack(grid);

    internal override int UsefulLookBack(TimeGrid grid) => model.UsefulLookBack(grid);

    internal override Predictor Core(History history, int steps) => model.Core(View(history, usualYield), steps);

    internal override State Save() => new(Kind) { { "model", model.Save() }, { "usual_yield", usualYield } };
}
