using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>A weighted mean of models. The weights depend on the lead, and follow the members' recent errors.</summary>
/// <param name="members">Each with its weight before any error is known.</param>
internal sealed class Blend(IReadOnlyList<(Model Model, double Weight)> members) : Model
{
    public override string Name => string.Join("+", members.Select(member => member.Model.Name));

    internal override bool Uses(KnownInput input) => members.Any(member => member.Model.Uses(input));

    protected internal override Predictor Train(History history, TrainingTask task) =>
        new BlendPredictor(
            [.. members.Select(member => member.Model.Name)],
            task.InParallel(members.Count, (index, part) => members[index].Model.Train(history, part)),
            Ledger.StartingAt(history, task.Steps),
            BlendWeights.Starting([.. members.Select(member => member.Weight)])
        );
}

internal sealed class BlendPredictor(
    IReadOnlyList<string> names,
    IReadOnlyList<Predictor> members,
    Ledger ledger,
    BlendWeights weights
) : OnlinePredictor(members, ledger)
{
    public override Prediction Predict(History history)
    {
        Prediction[] predictions = [.. Members.Select(member => member.PredictOnce(history))];
        var values = new double[Ledger.Schedule.Steps];
        for (int lead = 0; lead < values.Length; lead++)
        {
            double[] shares = weights.At(history.Grid, lead);
            values[lead] = predictions[0].Values[lead];
            // As differences from the first member, so that members that agree give exactly their value.
            for (int member = 1; member < shares.Length; member++)
                values[lead] += shares[member] * (predictions[member].Values[lead] - predictions[0].Values[lead]);
        }
        return new(values)
        {
            Spread = predictions.Select(prediction => prediction.Spread).FirstOrDefault(spread => spread is not null),
        };
    }

    public static BlendPredictor Load(State state, Func<State, Predictor> load)
    {
        Predictor[] members = state.Parts("members", load);
        return new(
            state.Texts("names", members.Length),
            members,
            Ledger.Load(state.Part("ledger"), members.Length),
            BlendWeights.Load(state.Part("learned"), members.Length)
        );
    }

    internal override State Save()
    {
        State state = Save("blend", weights.Save());
        state.Add("names", names);
        return state;
    }

    internal override IReadOnlyList<(string Name, double Weight)> MemberWeights(
        TimeGrid grid,
        int firstLead,
        int leads
    ) =>
        [
            .. names.Select(
                (name, member) =>
                    (name, Enumerable.Range(firstLead, leads).Average(lead => weights.At(grid, lead)[member]))
            ),
        ];

    protected override OnlinePredictor With(IReadOnlyList<Predictor> members, Ledger ledger) =>
        new BlendPredictor(names, members, ledger, weights);

    protected override double[][] Issue(History history) =>
        [.. Members.Select(member => member.PredictOnce(history).Values)];

    protected override OnlinePredictor Learn(IReadOnlyList<Outcome> outcomes, History history, double days) =>
        new BlendPredictor(
            names,
            Members,
            Ledger,
            weights.Learn(outcomes, history.Grid, CleanHistory.Recent(history).Scale(history.Count), days)
        );
}
