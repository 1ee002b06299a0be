using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>A recipe for forecasting. It never changes; fitting it gives a <see cref="FittedModel"/>.</summary>
public abstract class Model
{
    /// <summary>With more series than this, work on each takes too long, and a model that can be pooled is.</summary>
    internal const int MostUnpooled = 50;

    /// <summary>What results call this model: for one from the catalogue, its name and options.</summary>
    public abstract string Name { get; }

    internal virtual Abilities Abilities => Abilities.None;

    /// <summary>The models whose forecasts are blended into its own. Most have only themselves.</summary>
    internal virtual IReadOnlyList<Member> BlendMembers => [new(this, Weight: 1)];

    /// <summary>
    /// A bare model that needs no training, and speaks for this one until it is trained. Most have none.
    /// </summary>
    internal virtual Model? Interim => null;

    internal bool Has(Abilities abilities) => Abilities.HasFlag(abilities);

    /// <summary>The bare model to train once across so many series; null if each gets its own.</summary>
    internal virtual Model? PooledFor(int seriesCount) => Has(Abilities.PoolsSeries) ? this : null;

    /// <summary>
    /// Learns to predict any series like these. A model with <see cref="Abilities.PoolsSeries"/> has it.
    /// </summary>
    /// <param name="fleet">All with one step and the same inputs. The first sets the inputs' scales.</param>
    /// <param name="beforeHoldout">Gives the part of a series whose readings may be learned from.</param>
    /// <param name="task">What to learn.</param>
    internal virtual Predictor TrainPooled(
        IReadOnlyList<History> fleet,
        Func<History, History> beforeHoldout,
        TrainingTask task
    ) => throw new NotSupportedException($"The model {Name} does not pool series.");

    /// <summary>Learns from a history, given what it learned from the earlier part. Most start afresh.</summary>
    internal virtual Predictor Resume(Predictor earlier, History history, TrainingTask task) => Train(history, task);

    /// <summary>Whether it reads an input, if the series has it.</summary>
    internal virtual bool Uses(KnownInput input) => UsesInput(input.Name);

    /// <summary>Whether it cannot do without an input, so that no stand-in is trained.</summary>
    internal virtual bool Requires(string input) => false;

    /// <summary>
    /// This recipe with its choices made for this data, so that a holdout's model makes the same ones.
    /// </summary>
    internal virtual Model SettledFor(History history, TrainingTask task) => this;

    /// <summary>Learns from a series.</summary>
    /// <param name="load">At least a day of readings.</param>
    /// <param name="horizon">The furthest that the fitted model will forecast.</param>
    /// <param name="options">Seed, threads, delay and progress.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="WattcastException">The series is too short for this model.</exception>
    public FittedModel Fit(
        LoadSeries load,
        Horizon horizon,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new FitOptions();
        return Fit(
            new IssueRule(options.DelaySteps(load.Grid), options.IssueAt).View(load),
            horizon,
            options,
            cancellationToken
        );
    }

    internal virtual FittedModel Fit(
        History history,
        Horizon horizon,
        FitOptions options,
        CancellationToken cancellation
    )
    {
        IssueRule issue = options.IssueFor(history);
        var task = new TrainingTask(horizon, issue.MostSteps(horizon, history.Grid), options, cancellation);
        DataNeeds.RequireADay(history);
        Predictor predictor = Train(history, task);
        task.Progress.Report(1);
        return FittedModel.From(this, predictor, history, task, issue);
    }

    /// <summary>Whether this model reads a known input, such as "temperature". By default it reads none.</summary>
    protected virtual bool UsesInput(string name) => false;

    /// <summary>
    /// Learns to predict the <see cref="TrainingTask.Steps"/> intervals that follow a history like this one.
    /// </summary>
    protected internal abstract Predictor Train(History history, TrainingTask task);
}
