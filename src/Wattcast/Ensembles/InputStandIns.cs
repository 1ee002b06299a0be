using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Keeps a model from counting on inputs that will not be there. Beside the model with every input it trains stand-ins
/// with fewer, each with its own bands, and a forecast comes from the first whose inputs it can count on.
/// </summary>
/// <param name="model">What is trained.</param>
/// <param name="rules">Every stand-in keeps the inputs that it requires. A forecast without one is refused.</param>
internal sealed class InputStandIns(Model model, InputRules rules) : Model
{
    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        KnownInput[] all = Usable(history, task.Log);
        int end = task.Horizon.Intervals(history.Grid, history.Origin).End;
        string[] names = [.. all.Select(input => input.Name)];
        KnownInput[] covering = Array.FindAll(all, input => rules.CanServe(input.Name, names, history, end));
        KnownInput[] fewest = Array.FindAll(all, input => rules.IsRequired(input.Name) || input.IsHoliday);
        // Issued forecasts that do not serve this origin may serve the next. Unless weather is drawn, the reverse too.
        bool mayChange = all.Any(input => input.IsIssued) && !(rules.DrawsWeather && covering.Length == all.Length);
        bool oneServes = task.ForThisSeriesOnly && !mayChange;
        KnownInput[][] sets = oneServes
            ? [covering]
            : [.. new[] { all, covering, fewest }.DistinctBy(set => set.Length)];
        // Only the one that would forecast now has its say, or every notice would come several times.
        TrainingTask Part(KnownInput[] set) =>
            task.Part(1.0 / sets.Length) with
            {
                Log = set.Length == covering.Length ? task.Log : new(),
            };
        return new StandInPredictor(
            names,
            [.. names.Where(rules.IsRequired)],
            task.Steps,
            [
                .. sets.Select(set => new StandIn(
                    [.. set.Select(input => input.Name)],
                    model.Train(history.WithInputs(set), Part(set))
                )),
            ]
        );
    }

    private KnownInput[] Usable(History history, TrainingLog log)
    {
        KnownInput[] ignored = [.. history.Inputs.Where(input => !model.Uses(input))];
        if (ignored.Length > 0)
            log.Add(InputNotices.Ignored(Name, [.. ignored.Select(input => input.Name)]));
        KnownInput[] sparse = [.. history.Inputs.Except(ignored).Where(input => !rules.CanLearn(input, history))];
        foreach (KnownInput input in sparse)
            log.Add(InputNotices.Sparse(input.Name, isLate: input.IsIssued && !rules.DrawsWeather));
        return [.. history.Inputs.Except(ignored).Except(sparse)];
    }
}

/// <summary>A predictor and the inputs that it was trained with.</summary>
internal sealed record StandIn(IReadOnlyList<string> Inputs, Predictor Predictor)
{
    public History View(History history) =>
        history.Derive((typeof(StandIn), string.Join('\n', Inputs)), () =>
            history.WithInputs([.. Inputs.Select(history.Input).OfType<KnownInput>()])
        );
}

/// <param name="inputs">All that the model would use.</param>
/// <param name="required">Those that it cannot do without.</param>
/// <param name="allSteps">Intervals in a prediction.</param>
/// <param name="standIns">From the most inputs to the fewest.</param>
internal sealed class StandInPredictor(
    IReadOnlyList<string> inputs,
    IReadOnlyList<string> required,
    int allSteps,
    IReadOnlyList<StandIn> standIns
) : Predictor
{
    // Gaps in an input are worth a warning once they pass both these hours and half of the horizon.
    private const double MostHoursEstimated = 6;

    internal override bool HasBands => standIns[0].Predictor.HasBands;

    public override Prediction Predict(History history) => Predict(history, allSteps);

    public override Predictor Update(History history) =>
        new StandInPredictor(
            inputs,
            required,
            allSteps,
            [
                .. standIns.Select(standIn =>
                    standIn.Inputs.All(name => IsPresent(name, standIn, history))
                        ? standIn with
                        {
                            Predictor = standIn.Predictor.Update(standIn.View(history)),
                        }
                        : standIn
                ),
            ]
        );

    public static StandInPredictor Load(State state, Func<State, Predictor> load) =>
        new(
            state.Texts("inputs"),
            state.Texts("required"),
            state.Steps(),
            state.Parts("stand_ins", standIn => new StandIn(standIn.Texts("inputs"), load(standIn.Part("predictor"))))
        );

    internal override State Save() =>
        new("stand-ins")
        {
            { "inputs", inputs },
            { "required", required },
            { "steps", allSteps },
            {
                "stand_ins",
                standIns.Select(standIn => new State
                {
                    { "inputs", standIn.Inputs },
                    { "predictor", standIn.Predictor.Save() },
                })
            },
        };

    internal override int LookBack(TimeGrid grid) => standIns.Max(standIn => standIn.Predictor.LookBack(grid));

    internal override int UsefulLookBack(TimeGrid grid) =>
        standIns.Max(standIn => standIn.Predictor.UsefulLookBack(grid));

    internal override Prediction Predict(History history, int steps)
    {
        foreach (string name in required)
            Require(name, history, steps);
        StandIn chosen = Choose(history, steps);
        Prediction prediction = chosen.Predictor.Predict(chosen.View(history), steps);
        (Bands? bands, Notice? unseen) = UnseenWeather.Widen(prediction, chosen.View(history), steps);
        return new(prediction.Values)
        {
            Bands = bands,
            TrackRecord = prediction.TrackRecord,
            Notices =
            [
                .. prediction.Notices,
                .. Describe(chosen, history, steps),
                .. unseen is null ? [] : new[] { unseen },
            ],
        };
    }

    internal override Predictor Core(History history, int steps)
    {
        StandIn chosen = Choose(history, steps);
        return chosen.Predictor.Core(chosen.View(history), steps);
    }

    private static void Require(string name, History history, int steps)
    {
        int last = Array.FindLastIndex(history.Input(name)?.Values ?? [], double.IsFinite);
        if (last >= history.Count + steps - 1)
            return;
        string from = TimeText.Short(history.Grid.Zoned(Math.Max(last + 1, history.Count)));
        string until = TimeText.Short(history.Grid.Zoned(history.Count + steps));
        throw new WattcastException(
            $"\"{history.Name}\" has no {name} from {from}, and the forecast needs one up to {until}. "
                + "Add rows after the last reading that carry it."
        );
    }

    private IEnumerable<Notice> Describe(StandIn chosen, History history, int steps)
    {
        string[] unused = [.. inputs.Except(chosen.Inputs)];
        if (unused.Length > 0)
        {
            IEnumerable<string> absent = inputs.Where(name => !CanServe(name, standIns[0], history, steps));
            yield return InputNotices.NotOverHorizon([.. absent.DefaultIfEmpty(unused[0])], unused);
        }
        foreach (string name in chosen.Inputs)
        {
            // Weather that is drawn has a notice of its own.
            KnownInput input = history.Input(name) ?? new(name, []);
            bool isDrawn = chosen.Predictor.DrawsWeather && input.IsWeather;
            int missing = Enumerable
                .Range(history.Count, isDrawn ? Math.Clamp(input.End - history.Count, 0, steps) : steps)
                .Count(index => double.IsNaN(input[index]));
            int borne = required.Contains(name) ? 0 : Math.Max(steps / 2, history.Grid.StepsIn(MostHoursEstimated));
            if (name == KnownInput.Holiday && missing > steps / 2)
                yield return InputNotices.HolidaysEnd;
            else if (name != KnownInput.Holiday && missing > borne)
                yield return InputNotices.Estimated(name);
        }
    }

    private bool IsPresent(string name, StandIn standIn, History history) =>
        history.Input(name) is not null || (!required.Contains(name) && CanServe(name, standIn, history, allSteps));

    private bool CanServe(string name, StandIn standIn, History history, int steps) =>
        new InputRules(required.Contains, standIn.Predictor.DrawsWeather).CanServe(
            name,
            standIn.Inputs,
            history,
            history.Count + steps
        );

    private StandIn Choose(History history, int steps) =>
        standIns.FirstOrDefault(standIn => standIn.Inputs.All(name => CanServe(name, standIn, history, steps)))
        ?? standIns[^1];
}
