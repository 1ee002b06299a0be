using Wattcast.Ensembles.Calibration;
using Wattcast.Models;
using Wattcast.Models.Global;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>A bare model made ready for use: calibrated, rehearsed, and able to do without inputs that are missing.</summary>
internal sealed class Operational(string name, Model model, bool quantiles) : Model
{
    public override string Name => name;

    public Model Bare => model;

    public bool HasQuantiles => quantiles;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        if (model is GlobalModel global)
            return new InputStandIns(global.WithBands(quantiles), model.Requires).Train(history, task);
        Model settled = model.SettledFor(history, task),
            whole = quantiles ? new Calibrated(settled) : settled;
        return new InputStandIns(
            quantiles || settled is Blend or Corrected ? new Rehearsed(whole) : whole,
            model.Requires
        ).Train(history, task);
    }
}
