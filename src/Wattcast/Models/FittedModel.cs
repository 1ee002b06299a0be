using NodaTime;
using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Series.Peaks;

namespace Wattcast.Models;

/// <summary>A model that has learned from a series. It never changes, so threads can share it.</summary>
public sealed class FittedModel
{
    private const int Unscheduled = -1;

    private readonly Facts facts;

    private FittedModel(Facts facts, Predictor predictor)
    {
        this.facts = facts;
        Predictor = predictor;
    }

    /// <summary>The name of the model that was fitted.</summary>
    public string Name => facts.Name;

    /// <summary>The furthest that it forecasts.</summary>
    public Horizon Horizon => facts.Horizon;

    /// <summary>The step of the readings that it takes.</summary>
    public Duration Step => Needs.Step;

    /// <summary>The unit of the readings that it takes.</summary>
    public LoadUnit Unit => Needs.Unit;

    /// <summary>The known inputs that it uses, such as "temperature".</summary>
    public IReadOnlyList<string> Inputs => Needs.Inputs;

    /// <summary>The least history that it forecasts from. Up to twelve weeks helps.</summary>
    public Duration HistoryNeeded => Step * Needs.LookBack;

    /// <summary>What was assumed or fallen back on in training.</summary>
    public IReadOnlyList<Notice> Notices => facts.Notices;

    /// <summary>One for each network that was trained, a holdout's aside. They are not saved.</summary>
    internal IReadOnlyList<LossCurve> LossCurves => facts.LossCurves;

    /// <summary>How far back it reads where there are readings, beside the weeks that cleaning needs.</summary>
    internal Duration HistoryUsed => Step * Predictor.UsefulLookBack(new TimeGrid(SeenUntil, Step, DateTimeZone.Utc));

    internal Predictor Predictor { get; }

    internal DataNeeds Needs => facts.Needs;

    /// <summary>The name of the series that it was fitted on.</summary>
    internal string Series => facts.Series;

    /// <summary>Whether it was trained across a fleet, and so serves any series, in any unit and zone.</summary>
    internal bool IsShared => Needs.IsShared;

    internal IssueRule Issue => facts.Issue;

    /// <summary>The fewest intervals between the last reading and the origin.</summary>
    internal int Delay => Issue.Delay;

    /// <summary>The end of the last reading that it has seen.</summary>
    internal Instant SeenUntil => facts.SeenUntil;

    internal bool HasQuantiles => Predictor.HasBands;

    /// <summary>Forecasts what follows the last reading, having first taken in any that are new.</summary>
    /// <param name="load">The series that it was fitted on, or a later copy.</param>
    /// <param name="horizon">By default, the one that it was fitted for.</param>
    /// <exception cref="WattcastException">The series does not match, or the horizon is too long.</exception>
    public Forecast Forecast(LoadSeries load, Horizon? horizon = null)
    {
        load = Needs.WithSite(load);
        History history = Issue.View(load);
        bool isLate = load.Inputs.Any(input => input.HasIssueAfter(history.Origin));
        Notice[] late = isLate ? [LateWeather(load.Grid.Zoned(history.Origin))] : [];
        horizon ??= Horizon;
        return Update(history)
            .Forecast(
                history,
                horizon,
                [.. load.Notices, .. late, .. CleanHistory.Whole(history).Notices, .. Issue.Describe(history, horizon)]
            );
    }

    /// <summary>The same model, having taken in newer readings without training.</summary>
    /// <exception cref="WattcastException">The series does not match.</exception>
    public FittedModel Update(LoadSeries load) => Update(Issue.View(Needs.WithSite(load)));

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static FittedModel From(
        Model model,
        Predictor predictor,
        History history,
        TrainingTask task,
        IssueRule issue
    )
    {
        var clean = CleanHistory.Whole(history);
        var needs = new DataNeeds(
            history.Step,
            history.Unit,
            history.Grid.Zone,
            [.. history.Inputs.Where(model.Uses).Select(input => input.Name)],
            Math.Min(history.Count, predictor.LookBack(history.Grid))
        )
        {
            Holidays =
                history.Input(KnownInput.Holiday) is { } holiday && model.Uses(holiday) ? holiday.Calendar : null,
            Weekend = history.Weekend.Days,
            Excluded = history.Excluded,
        };
        return new(
            new Facts(
                model.Name,
                history.Name,
                task.Horizon,
                task.Steps,
                issue,
                needs,
                history.Grid[history.Count],
                clean.HasExported,
                [.. clean.Notices, .. history.Weekend.Notices, .. task.Log.Notices]
            )
            {
                LossCurves = task.Log.Curves,
            },
            predictor
        );
    }

    /// <summary>
    /// One that was trained on a sample of a fleet, whose first history speaks for the step and the zone.
    /// </summary>
    internal static FittedModel Shared(
        string name,
        Predictor predictor,
        History[] sample,
        IReadOnlyList<string> inputs,
        TrainingTask task,
        IssueRule issue
    )
    {
        TimeGrid grid = sample[0].Grid;
        WeekendRule rule = sample[0].WeekendRule;
        bool hasOneWeekend = !rule.IsInferred && Array.TrueForAll(sample, history => history.WeekendRule == rule);
        var needs = new DataNeeds(grid.Step, LoadUnit.None, grid.Zone, inputs, predictor.LookBack(grid))
        {
            IsShared = true,
            Holidays = sample[0].Input(KnownInput.Holiday)?.Calendar,
            Weekend = hasOneWeekend ? sample[0].Weekend.Days : null,
        };
        return new(
            new Facts(
                name,
                "*",
                task.Horizon,
                task.Steps,
                issue,
                needs,
                sample.Max(history => history.Grid[history.Count]),
                HasExported: false,
                []
            ),
            predictor
        );
    }

    internal static FittedModel Load(State state, Func<State, Predictor> load) =>
        new(
            new Facts(
                state.Text("name"),
                state.Text("series"),
                Horizon.Parse(state.Text("horizon")),
                state.Steps(),
                new IssueRule(
                    state.Whole("delay", 0, Horizon.MaxSteps),
                    IssueTime(state.Whole("issue_at", Unscheduled, TimeGrid.SecondsPerDay - 1))
                ),
                DataNeeds.Load(state.Part("needs")),
                state.Time("seen_until"),
                state.Flag("has_exported"),
                state.Parts("notices", SavedNotice.Load)
            ),
            load(state.Part("predictor"))
        );

    internal State Save() =>
        new()
        {
            { "name", Name },
            { "series", Series },
            { "horizon", Horizon.ToString() },
            { "steps", facts.Steps },
            { "delay", Delay },
            { "issue_at", Issue.At?.NanosecondOfDay / NodaConstants.NanosecondsPerSecond ?? Unscheduled },
            { "needs", Needs.Save() },
            { "seen_until", SeenUntil },
            { "has_exported", facts.HasExported },
            { "notices", Notices.Select(SavedNotice.Save) },
            { "predictor", Predictor.Save() },
        };

    /// <summary>This model in place of one that would have been fitted on the history.</summary>
    internal FittedModel Reused(History history, Horizon horizon, IssueRule issue)
    {
        Needs.Check(history);
        Notice[] notices = IsShared || history.Name == Series ? [] : [OtherSeries(Series, history.Name)];
        // What training assumed of the weekend no longer holds once the user names one.
        IEnumerable<Notice> kept = Notices.Where(notice =>
            history.WeekendRule.Named is null || !notice.Values.ContainsKey("weekend")
        );
        DataNeeds needs = IsShared
            ? Needs
            : Needs with
            {
                Weekend = history.WeekendRule.Named ?? Needs.Weekend,
                Excluded = history.Excluded ?? Needs.Excluded,
            };
        return new(
            facts with
            {
                Horizon = horizon,
                Issue = issue,
                Needs = needs,
                Notices = [.. kept, .. notices],
            },
            Predictor
        );
    }

    internal FittedModel Update(History history)
    {
        Needs.Check(history);
        return new(
            facts with
            {
                SeenUntil = Instant.Max(SeenUntil, history.Grid[history.Count]),
                HasExported = facts.HasExported || CleanHistory.Recent(history).HasExported,
            },
            Predictor.Update(history.Keeping(Needs.Weekend))
        );
    }

    /// <summary>Forecasts from the history's origin, with no update.</summary>
    /// <param name="history">What is known.</param>
    /// <param name="horizon">No further than the fitted one.</param>
    /// <param name="readingNotices">What reading and cleaning the series found, to put first.</param>
    /// <param name="usedUntil">
    /// The interval from which the forecast will not be used, so that inputs need not reach it.
    /// </param>
    internal Forecast Forecast(
        History history,
        Horizon horizon,
        IReadOnlyList<Notice>? readingNotices = null,
        int usedUntil = int.MaxValue
    )
    {
        history = history.Keeping(Needs.Weekend);
        (int first, int end) = horizon.Intervals(history.Grid, history.Origin);
        if (end - history.Count > facts.Steps)
        {
            throw new WattcastException(
                $"The model was trained to look {TimeText.Length(Step * facts.Steps)} past the last reading, "
                    + $"and this forecast needs {TimeText.Length(Step * (end - history.Count))}. "
                    + "Shorten --horizon, or train a new model."
            );
        }
        Prediction prediction = Predictor.Predict(history, Math.Min(end, usedUntil) - history.Count);
        if (prediction.Values.Length != facts.Steps || !Array.TrueForAll(prediction.Values, double.IsFinite))
            throw new WattcastException(
                $"The model {Name} did not give a finite value for each interval of \"{history.Name}\". "
                    + "Try another model."
            );

        double floor = facts.HasExported ? double.NegativeInfinity : 0;
        bool hasHindsight = !IsShared && SeenUntil > history.Grid[history.Count];
        Notice[] hindsight = hasHindsight ? [Hindsight(SeenUntil.InZone(history.Grid.Zone))] : [];
        Notice[] notices =
        [
            .. readingNotices ?? [],
            .. Notices.Where(notice => !CleanHistory.Finds(notice.Kind)),
            .. Needs.Weekend is null ? history.Weekend.Notices : [],
            .. prediction.Notices,
            .. hindsight,
        ];
        return Cut(first, end, first > history.Count ? Cut(history.Count, first, bridge: null) : null);

        Forecast Cut(int from, int to, Forecast? bridge)
        {
            int lead = from - history.Count;
            double[] values =
            [
                .. prediction.Values[lead..(to - history.Count)].Select(value => Math.Max(floor, value)),
            ];
            DayPart[] parts = DayPart.Split(history.Grid, from, to - from);
            return new(history.Grid, history.Origin, from, values, prediction.Bands?.Slice(lead, to - from, floor))
            {
                Series = history.Name,
                Unit = history.Unit,
                TrackRecord = prediction.TrackRecord,
                Notices = notices,
                Bridge = bridge,
                Parts = parts,
                Climatologies = prediction.Bands is null ? [] : DayClimatology.Of(history, from, parts),
            };
        }
    }

    private static LocalTime? IssueTime(int second) =>
        second == Unscheduled ? null : LocalTime.FromSecondsSinceMidnight(second);

    private static Notice LateWeather(ZonedDateTime origin) =>
        new(
            NoticeKind.Input,
            "weather_issued_late",
            $"Weather forecasts issued after the origin, {TimeText.Short(origin)}, are not used.",
            [("origin", origin)]
        );

    private static Notice OtherSeries(string trainedOn, string usedFor) =>
        new(
            NoticeKind.Assumed,
            "model_of_other_series",
            $"The model was trained on \"{trainedOn}\", and is used for \"{usedFor}\".",
            [("trained_on", trainedOn), ("series", usedFor)]
        );

    private static Notice Hindsight(ZonedDateTime seenUntil) =>
        new(
            NoticeKind.Training,
            "hindsight",
            $"The model has seen readings up to {TimeText.Short(seenUntil)}, later than these, "
                + "so it forecasts with hindsight.",
            [("seen_until", seenUntil)],
            isWarning: true
        );

    // Until a meter has read below zero (HasExported), neither does its forecast.
    private sealed record Facts(
        string Name,
        string Series,
        Horizon Horizon,
        int Steps,
        IssueRule Issue,
        DataNeeds Needs,
        Instant SeenUntil,
        bool HasExported,
        IReadOnlyList<Notice> Notices
    )
    {
        public IReadOnlyList<LossCurve> LossCurves { get; init; } = [];
    }
}
