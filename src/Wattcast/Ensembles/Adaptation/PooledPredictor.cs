using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// Forecasts any series, and keeps nothing about any of them. For each forecast it hindcasts the series' last week,
/// and adds those errors to a record that holds what the fleet has shown: the correction's shares and the bands' shape.
/// </summary>
/// <param name="member">What was trained across the fleet.</param>
/// <param name="prior">The record that each series starts from.</param>
/// <param name="steps">Intervals in a prediction.</param>
/// <param name="isBrief">
/// For a member with <see cref="Abilities.ReadsOwnErrors"/>, whose hindcast only checks it.
/// </param>
internal sealed class PooledPredictor(Predictor member, ErrorRecord prior, int steps, bool isBrief = false) : Predictor
{
    public const string Kind = "pooled";

    // The hindcast is most of a meter's cost: an origin a day for a week, and a lead an hour for a day.
    private const int HindcastDays = 7;
    private const int MostLeads = 24;
    private const int BriefHindcastDays = 4;
    private const int MostBriefLeads = 8;

    // Errors from less history than this say little of those to come.
    private const int LeastDaysBeforeOrigin = 3;

    private const double TrainingShareOfWork = 0.9;

    internal override bool HasBands => prior.Calibration is not null;

    /// <param name="model">It has <see cref="Abilities.PoolsSeries"/>.</param>
    /// <param name="hasBands">Whether to calibrate quantiles.</param>
    /// <param name="fleet">All with one step and the same inputs. The first sets the inputs' scales.</param>
    /// <param name="task">What to learn.</param>
    public static PooledPredictor Train(Model model, bool hasBands, IReadOnlyList<History> fleet, TrainingTask task)
    {
        if (model.Has(Abilities.ReadsOwnErrors))
        {
            Predictor whole = model.TrainPooled(fleet, history => history, task);
            return new(whole, ErrorRecord.Empty(model, hasBands), task.Steps, isBrief: true);
        }
        Predictor member = model.TrainPooled(fleet, FleetPrior.BeforeHoldout, task.Part(TrainingShareOfWork));
        var blank = new PooledPredictor(member, FleetPrior.Blank, task.Steps);
        ErrorRecord prior = FleetPrior.Learn(blank, fleet, task.Part(1 - TrainingShareOfWork));
        return new(member, hasBands ? prior : prior with { Calibration = null }, task.Steps);
    }

    public static PooledPredictor Load(State state, Func<State, Predictor> load) =>
        new(
            load(state.Part("member")),
            ErrorRecord.Load(state.Part("prior"), members: 1, state.Steps()),
            state.Steps(),
            state.Flag("is_brief")
        );

    public override Prediction Predict(History history) =>
        RecordOf(history).Apply([member.PredictOnce(history)], history);

    /// <summary>The prior, with the errors of the series' last days.</summary>
    public ErrorRecord RecordOf(History history)
    {
        TimeGrid grid = history.Grid;
        var clean = CleanHistory.Recent(history);
        int span = Math.Min(steps, grid.StepsPerDay);
        int mostLeads = isBrief ? MostBriefLeads : MostLeads;
        int stride = (span + mostLeads - 1) / mostLeads;
        int[] leads = [.. Enumerable.Sequence(stride / 2, span - 1, stride)];
        OriginLeads[] origins =
        [
            .. Enumerable
                .Sequence(isBrief ? -BriefHindcastDays : -HindcastDays, -1, 1)
                .Select(days => new OriginLeads(grid.AddDays(history.Count, days), leads))
                .Where(origin => origin.End >= clean.First + LeastDaysBeforeOrigin * grid.StepsPerDay),
        ];
        ErrorRecord record = prior;
        foreach ((OriginLeads origin, Prediction past) in origins.Zip(member.Hindcast(history, origins)))
            record = record.Learn(Score(origin, past, stride, clean), history, days: 1);
        return record;
    }

    internal override int LookBack(TimeGrid grid) => member.LookBack(grid);

    internal override int UsefulLookBack(TimeGrid grid) => member.UsefulLookBack(grid);

    internal override Predictor Core(History history, int steps) => member;

    internal override State Save() =>
        new(Kind)
        {
            { "member", member.Save() },
            { "prior", prior.Save() },
            { "steps", steps },
            { "is_brief", isBrief },
        };

    private static List<Outcome> Score(OriginLeads origin, Prediction past, int stride, CleanHistory clean)
    {
        double[] ByLead(double[] picked)
        {
            var all = new double[origin.Leads[^1] + 1];
            for (int rank = 0; rank < picked.Length; rank++)
                all[origin.Leads[rank]] = picked[rank];
            return all;
        }

        Spread spread = Calibration.SpreadOf(past, clean.Scale(origin.End));
        var forecast = new OpenForecast(clean.Grid[origin.End], ByLead(past.Values))
        {
            Bands = new(new Spread(ByLead(spread.Below), ByLead(spread.Above)), Volatility: 1),
            Stride = stride,
        };
        List<Outcome> outcomes = new(origin.Leads.Length);
        foreach (int lead in origin.Leads)
        {
            int index = origin.End + lead;
            if (clean.IsTrusted(index))
                outcomes.Add(new(forecast, lead, index, clean.Trusted(index)));
        }
        return outcomes;
    }
}
