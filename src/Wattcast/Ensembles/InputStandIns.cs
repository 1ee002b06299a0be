using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Keeps a model from counting on inputs that will not be there. Beside the model with every input it trains stand-ins with fewer,
/// each with its own bands, and a forecast comes from the first whose inputs reach over the horizon.
/// </summary>
/// <param name="model">What is trained.</param>
/// <param name="isRequired">Marks the inputs that every stand-in keeps. A forecast without one is refused.</param>
internal sealed class InputStandIns(Model model, Func<string, bool> isRequired) : Model
{
    private const double LeastKnownShare = 0.5;

    public override string Name => model.Name;

    public static bool IsWellKnown(KnownInput input, History history) =>
        input.IsHoliday || input.CountKnown(history) >= LeastKnownShare * history.Count;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        KnownInput[] all = Usable(history, task.Log);
        int end = task.Horizon.Intervals(history.Grid, history.Origin).End;
        KnownInput[] reaching = Array.FindAll(all, input =>
            isRequired(input.Name) || StandInPredictor.Reaches(input, history, end)
        );
        KnownInput[] fewest = Array.FindAll(all, input => isRequired(input.Name) || input.IsHoliday);
        // How far issued forecasts reach changes from one origin to the next.
        bool oneServes = task.ForThisSeriesOnly && !all.Any(input => input.IsIssued);
        KnownInput[][] sets = oneServes
            ? [reaching]
            : [.. new[] { all, reaching, fewest }.DistinctBy(set => set.Length)];
        string[] names = [.. all.Select(input => input.Name)];
        // Only the one that would forecast now has its say, or every notice would come several times.
        TrainingTask Part(KnownInput[] set) =>
            task.Part(1.0 / sets.Length) with
            {
                Log = set.Length == reaching.Length ? task.Log : new(),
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
            log.Add(
                new Notice(
                    NoticeKind.Input,
                    $"The model {Name} does not use {string.Join(", ", ignored.Select(input => input.Name))}."
                )
            );
        KnownInput[] sparse = [.. history.Inputs.Except(ignored).Where(input => !IsWellKnown(input, history))];
        foreach (KnownInput input in sparse)
        {
            log.Add(
                new Notice(
                    NoticeKind.Input,
                    input.IsIssued
                        ? $"No forecast of {input.Name} had been issued for most of the history, so it is not used. Add older forecasts, or drop the issued column."
                        : $"The input {input.Name} is missing for most of the history, so it is not used.",
                    IsWarning: true
                )
            );
        }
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
    internal override bool HasBands => standIns[0].Predictor.HasBands;

    /// <summary>Whether an input has values until nearly <paramref name="end"/>. Holidays need not: most days are none.</summary>
    public static bool Reaches(KnownInput input, History history, int end) =>
        input.IsHoliday
        || Array.FindLastIndex(input.Values, double.IsFinite)
            >= end - 1 - Math.Min(history.Grid.StepsIn(3), (end - history.Count) / 4);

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

    internal override Prediction Predict(History history, int steps)
    {
        bool Known(string name) => IsKnown(name, history, steps);
        foreach (string name in required)
        {
            int last = history.Input(name) is { } input ? Array.FindLastIndex(input.Values, double.IsFinite) : -1;
            if (last < history.Count + steps - 1)
            {
                throw new WattcastException(
                    $"\"{history.Name}\" has no {name} from {TimeText.Short(history.Grid.Zoned(Math.Max(last + 1, history.Count)))}, "
                        + $"and the forecast needs one up to {TimeText.Short(history.Grid.Zoned(history.Count + steps))}. "
                        + "Add rows after the last reading that carry it."
                );
            }
        }
        StandIn chosen = Choose(history, steps);
        Prediction prediction = chosen.Predictor.PredictOnce(chosen.View(history));

        List<Notice> notices = [.. prediction.Notices];
        if (inputs.Except(chosen.Inputs).ToArray() is [_, ..] unused)
        {
            string missing = string.Join(", ", inputs.Where(name => !Known(name)).DefaultIfEmpty(unused[0]));
            notices.Add(
                new(
                    NoticeKind.Input,
                    $"There is no {missing} for the horizon, so the model and its bands do without {string.Join(", ", unused)}. "
                        + "For a better forecast, add rows after the last reading that carry the expected values."
                )
            );
        }
        foreach (string name in chosen.Inputs)
        {
            int missing = Enumerable
                .Range(history.Count, steps)
                .Count(index => double.IsNaN(history.Input(name)?[index] ?? double.NaN));
            if (name == KnownInput.Holiday && missing > steps / 2)
                notices.Add(
                    new(
                        NoticeKind.Input,
                        "The holiday column does not cover the horizon, so those days are taken to be no holidays."
                    )
                );
            else if (
                name != KnownInput.Holiday
                && (required.Contains(name) ? missing > 0 : missing > Math.Max(steps / 2, history.Grid.StepsIn(6)))
            )
                notices.Add(
                    new(
                        NoticeKind.Input,
                        $"The input {name} is missing for part of the horizon, and was estimated from the values around.",
                        IsWarning: true
                    )
                );
        }
        return new(prediction.Values)
        {
            Bands = prediction.Bands,
            TrackRecord = prediction.TrackRecord,
            Notices = notices,
        };
    }

    internal override Predictor Core(History history, int steps) =>
        Choose(history, steps).Predictor.Core(history, steps);

    private bool IsKnown(string name, History history, int steps) =>
        required.Contains(name)
        || (
            history.Input(name) is { } input
                ? Reaches(input, history, history.Count + steps)
                : name == KnownInput.Holiday
        );

    private StandIn Choose(History history, int steps) =>
        standIns.FirstOrDefault(standIn => standIn.Inputs.All(name => IsKnown(name, history, steps))) ?? standIns[^1];
}
