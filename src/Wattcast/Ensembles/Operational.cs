using Wattcast.Ensembles.Adaptation;
using Wattcast.Models;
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
        var adapted = new Adapted(model.SettledFor(history, task), quantiles);
        return new InputStandIns(adapted, model.Requires).Train(history, task);
    }
}
