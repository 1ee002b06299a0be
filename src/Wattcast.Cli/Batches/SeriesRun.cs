using System.Collections.Concurrent;
using NodaTime;
using Wattcast.Cli.Shell;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Batches;

/// <summary>One series to work on, and the means to do it.</summary>
/// <param name="Index">Its place in the run.</param>
/// <param name="Load">The series.</param>
/// <param name="Fit">With this series' share of the threads and of the progress bar.</param>
/// <param name="InTurn">
/// Runs an action on the command's thread, after those of all earlier series. Results are written this way.
/// </param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record SeriesTurn(
    int Index,
    LoadSeries Load,
    FitOptions Fit,
    Action<Action> InTurn,
    CancellationToken Cancellation
)
{
    /// <summary>The job, with this series' share of the threads and of the progress bar.</summary>
    public ForecastJob ShareOf(ForecastJob job) => job with { Threads = Fit.Threads, Progress = Fit.Progress };
}

/// <summary>Series that are made when they are asked for, on any thread.</summary>
internal sealed record SeriesList(IReadOnlyList<string> Names, Func<int, LoadSeries> Make);

internal sealed record SeriesFailure(string Series, string Message);

/// <summary>
/// Does a command's work for each series of a table: side by side, with results in order, and each failing alone.
/// </summary>
internal sealed class SeriesRun(LoadTable table, Site site, Session session) : IDisposable
{
    private const int MostToldInFull = 10,
        MostInBatch = 32;

    private readonly FleetNotices fleetNotices = new(session.Messages);
    private readonly List<SeriesFailure> failures = [];

    // The site's notices come again with every series, and are told once.
    private readonly ConcurrentDictionary<Notice, bool> fromSite = new();
    private readonly HashSet<Notice> toldOfSite = [];
    private int tried;

    public IReadOnlyList<string> Names => table.Names;

    public LoadTable Table => table;

    public int Count => table.Names.Count;

    public Fleet Fleet => new(Count, Series);

    /// <summary>Those that concern the whole table.</summary>
    public IReadOnlyList<Notice> Notices => table.Notices;

    public IReadOnlyList<SeriesFailure> Failures => failures;

    public int ExitCode => failures.Count == 0 ? Shell.ExitCode.Done : Shell.ExitCode.SomeSeriesFailed;

    /// <summary>Whether a series takes so little work that a thread should be given several at once.</summary>
    public bool IsQuick { get; set; }

    /// <param name="activity">For the progress bar.</param>
    /// <param name="fit">Its threads are shared out.</param>
    /// <param name="work">What to do with each.</param>
    /// <param name="series">By default, those of the table.</param>
    /// <exception cref="WattcastException">Every series failed.</exception>
    public void ForEach(string activity, FitOptions fit, Action<SeriesTurn> work, SeriesList? series = null)
    {
        series ??= new(Names, Series);
        int count = series.Names.Count,
            batch = IsQuick ? Math.Clamp(count / (4 * fit.Threads), 1, MostInBatch) : 1;
        string label = count > 1 ? $"{activity}, {Words.Fixed(count, 0)} series" : activity;
        var progress = new WorkShare(new ProgressRelay(share => session.Messages.ShowProgress(label, share)));
        try
        {
            InOrder.Run<Action>(
                (count + batch - 1) / batch,
                fit.Threads,
                RunBatch,
                action => action(),
                session.Cancellation
            );
        }
        finally
        {
            session.Messages.HideProgress();
        }
        session.Cancellation.ThrowIfCancellationRequested();
        FinishTelling();
        if (failures.Count == (tried += count))
            throw new WattcastException(FormattableString.Invariant($"None of the {count:N0} series could be used."));

        void RunBatch(int number, Action<Action> inTurn, CancellationToken cancellation)
        {
            for (int index = number * batch; index < Math.Min(count, (number + 1) * batch); index++)
            {
                cancellation.ThrowIfCancellationRequested();
                RunOne(index, inTurn, cancellation);
            }
        }

        void RunOne(int index, Action<Action> inTurn, CancellationToken cancellation)
        {
            WorkShare share = progress.Part(1.0 / count);
            FitOptions own = fit with
            {
                Threads = Math.Max(1, fit.Threads / count),
                Progress = new ProgressRelay(share.Report),
            };
            try
            {
                work(
                    new SeriesTurn(
                        index,
                        series.Make(index),
                        own,
                        action => inTurn(() => Deliver(action)),
                        cancellation
                    )
                );
            }
            catch (WattcastException failure) when (Count > 1 && failure is not OptionException)
            {
                inTurn(() => Fail(series.Names[index], failure.Message));
            }
            share.Report(1);
        }
    }

    /// <exception cref="WattcastException">This series cannot be used.</exception>
    public LoadSeries Series(int index)
    {
        LoadSeries read = table.Series(index);
        LoadSeries load = site.AddTo(read, session.Cancellation);
        foreach (Notice notice in load.Notices.Skip(read.Notices.Count))
            fromSite[notice] = true;
        return load;
    }

    /// <summary><see cref="Forecaster.Prepare"/>, with a progress bar and its notices.</summary>
    public ForecastJob Prepare(ForecastJob job, Instant? until = null)
    {
        var progress = new ProgressRelay(share => session.Messages.ShowProgress("Training across the series", share));
        Model model = Forecaster.Prepare(Fleet, job with { Progress = progress }, until, session.Cancellation).Model;
        session.Messages.HideProgress();
        session.Messages.Tell((model as SharedModel)?.Notices ?? []);
        return job with { Model = model };
    }

    /// <summary>Prints the notices of a series, but for those that were printed for the whole table.</summary>
    public void Tell(string series, IEnumerable<Notice> notices)
    {
        Notice[] own = [.. notices.Except(table.Notices).Where(notice => !toldOfSite.Contains(notice))];
        toldOfSite.UnionWith(own.Where(fromSite.ContainsKey));
        if (Count > MostToldInFull)
            fleetNotices.Tell(series, own);
        else
            session.Messages.Tell(own, Count > 1 ? series : null);
    }

    /// <summary>Says how many notices were held back. <see cref="ForEach"/> ends with it.</summary>
    public void FinishTelling() => fleetNotices.Finish();

    public void Dispose() => table.Dispose();

    // A result that cannot be written ends the whole run: it is not the fault of one series.
    private static void Deliver(Action action)
    {
        try
        {
            action();
        }
        catch (WattcastException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    private void Fail(string series, string message)
    {
        failures.Add(new(series, message));
        session.Messages.Error(Messages.About(series, message));
    }
}
