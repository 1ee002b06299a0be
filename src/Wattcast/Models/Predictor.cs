using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>What a <see cref="Model"/> learned. It never changes, so threads can share it.</summary>
public abstract class Predictor
{
    /// <summary>Whether its predictions have calibrated quantiles.</summary>
    internal virtual bool HasBands => false;

    /// <summary>Whether it makes up for weather that ends before the horizon does.</summary>
    internal virtual bool DrawsWeather => false;

    /// <summary>The load in each of the <see cref="TrainingTask.Steps"/> intervals that follow the history.</summary>
    public abstract Prediction Predict(History history);

    /// <summary>
    /// Takes in the readings that are new since it last saw the series, without training.
    /// By default there is nothing to learn.
    /// </summary>
    public virtual Predictor Update(History history) => this;

    /// <summary><see cref="Predict(History)"/>, worked out once for a history however many wrappers ask.</summary>
    internal Prediction PredictOnce(History history) => history.Derive(this, () => Predict(history));

    /// <summary>A prediction of which only the first steps will be used, so inputs need go no further.</summary>
    internal virtual Prediction Predict(History history, int steps) => PredictOnce(history);

    /// <summary>
    /// What it would have predicted at earlier origins: for each, a value for each lead that is asked for.
    /// A model that serves fleets does them all in one batch, since this is most of a meter's cost.
    /// </summary>
    internal virtual Prediction[] Hindcast(History history, IReadOnlyList<OriginLeads> origins) =>
        [.. origins.Select(origin => PredictOnce(history.Earlier(origin.End)).Pick(origin.Leads))];

    /// <summary>
    /// The same predictor, for the earlier views of one history alone. It may share work between them.
    /// </summary>
    internal virtual Predictor Within(History whole) => this;

    /// <summary>The same predictor, without the forecasts of its own that it has yet to score.</summary>
    internal virtual Predictor WithoutOpenForecasts() => this;

    /// <summary>How many of the latest intervals it needs. More may still help.</summary>
    internal virtual int LookBack(TimeGrid grid) => grid.StepsPerDay;

    /// <summary>
    /// How many of the latest intervals it reads if they are there, beyond the weeks that cleaning does.
    /// </summary>
    internal virtual int UsefulLookBack(TimeGrid grid) => LookBack(grid);

    /// <summary>What it learned, with a kind that the catalogue can read back.</summary>
    internal virtual State Save() =>
        throw new NotSupportedException("Only the built-in models can be saved, since a model file holds no code.");

    /// <summary>The predictor inside the wrappers that would forecast so many steps from this history.</summary>
    internal virtual Predictor Core(History history, int steps) => this;

    /// <summary>For a blend, each member's mean weight over these leads.</summary>
    internal virtual IReadOnlyList<(string Name, double Weight)> MemberWeights(
        TimeGrid grid,
        int firstLead,
        int leads
    ) => [];
}
