using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Keeps a model from counting on inputs that will not be there. Beside the model with every input it trains stand-ins
/// with fewer, each with its own bands, and a forecast comes from the first whose inputs reach over the horizon.
/// </summary>
/// <param name="model">What is trained.</param>
/// <param name="isRequired">Marks the inputs that every stand-in keeps. A forecast without one is refused.</param>
internal sealed class InputStandIns(Model model, Func<string, bool> isRequired) : Model
{
    // An input that is mostly filled in would teach a model the filling.
    private const double LeastKnownShare = 0.5;

    public override string Name => model.Name;

    public static bool IsWellKnown(KnownInput input, History history) =>
        input.IsHoliday || input.CountKnown(history) >= LeastKnownShare * history.Count;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        KnownInput[] all = Usable(history, task.Log);
        int end = task.Horizon.Intervals(history.Grid, history.Origin).End;
        KnownInput[] covering = Array.FindAll(all, input =>
            isRequired(input.Name) || StandInPredictor.Covers(input, history, end)
        );
        KnownInput[] fewest = Array.FindAll(all, input => isRequired(input.Name) || input.IsHoliday);
        // How far issued forecasts reach changes from one origin to the next.
        bool oneServes = task.ForThisSeriesOnly && !all.Any(input => input.IsIssued);
        KnownInput[][] sets = oneServes
            ? [covering]
            : [.. new[] { all, covering, fewest }.DistinctBy(set => set.Length)];
        string[] names = [.. all.Select(input => input.Name)];
        // Only the one that would forecast now has its say, or every notice would come several times.
        TrainingTask Part(KnownInput[] set) =>
            task.Part(1.0 / sets.Length) with
            {
                Log = set.Length == covering.Length ? task.Log : new(),
            };
        return new StandInPredictor(
            names,
            [.. names.Where(isRequired)],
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
        KnownInput[] sparse = [.. history.Inputs.Except(ignored).Where(input => !IsWellKnown(input, history))];
        foreach (KnownInput input in sparse)
            log.Add(InputNotices.Sparse(input));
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
    // An input may stop a little before the horizon does, since its last values carry on well enough.
    private const double MostHoursShort = 3;
    private const double MostShareShort = 0.25;

    // Gaps in an input are worth a warning once they pass both these hours and half of the horizon.
    private const double MostHoursEstimated = 6;

    internal override bool HasBands => standIns[0].Predictor.HasBands;

    /// <summary>
    /// Whether an input has values until nearly <paramref name="end"/>. Holidays need not: most days are none.
    /// </summary>
    public static bool Covers(KnownInput input, History history, int end)
    {
        int slack = Math.Min(history.Grid.StepsIn(MostHoursShort), (int)(MostShareShort * (end - history.Count)));
        return input.IsHoliday || Array.FindLastIndex(input.Values, double.IsFinite) >= end - 1 - slack;
    }

    public override Prediction Predict(History history) => Predict(history, allSteps);

    public override Predictor Update(History history) =>
        new StandInPredictor(
            inputs,
            required,
            allSteps,
            [
                .. standIns.Select(standIn =>
                    standIn.Inputs.All(name => name == KnownInput.Holiday || history.Input(name) is not null)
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
        Prediction prediction = chosen.Predictor.PredictOnce(chosen.View(history));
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

    internal override Predictor Core(History history, int steps) =>
        Choose(history, steps).Predictor.Core(history, steps);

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
            IEnumerable<string> absent = inputs.Where(name => !IsKnown(name, history, steps));
            yield return InputNotices.NotOverHorizon([.. absent.DefaultIfEmpty(unused[0])], unused);
        }
        foreach (string name in chosen.Inputs)
        {
            int missing = Enumerable
                .Range(history.Count, steps)
                .Count(index => double.IsNaN(history.InputAt(name, index)));
            int borne = required.Contains(name) ? 0 : Math.Max(steps / 2, history.Grid.StepsIn(MostHoursEstimated));
            if (name == KnownInput.Holiday && missing > steps / 2)
                yield return InputNotices.HolidaysEnd;
            else if (name != KnownInput.Holiday && missing > borne)
                yield return InputNotices.Estimated(name);
        }
    }

    private bool IsKnown(string name, History history, int steps) =>
        required.Contains(name)
        || (
            history.Input(name) is { } input
                ? Covers(input, history, history.Count + steps)
                : name == KnownInput.Holiday
        );

    private StandIn Choose(History history, int steps) =>
        standIns.FirstOrDefault(standIn => standIn.Inputs.All(name => IsKnown(name, history, steps))) ?? standIns[^1];
}
