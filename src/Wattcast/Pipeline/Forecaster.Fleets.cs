using NodaTime;
using Wattcast.Ensembles;
using Wattcast.Evaluation;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Models.Pretrained;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast;

// Many series: whether each gets a model of its own, or all share one.
public static partial class Forecaster
{
    // A test's default days come from the upper quartile by length of this many series, which short ones do not move.
    private const int SeriesForDates = 20;

    /// <summary>Forecasts many series side by side, each failing alone. A large fleet shares one model.</summary>
    /// <returns>One for each series, in their order.</returns>
    /// <exception cref="WattcastException">The job cannot be done for any series.</exception>
    public static IReadOnlyList<FleetForecast> ForecastFleet(
        IReadOnlyList<LoadSeries> fleet,
        ForecastJob job,
        Site? site = null,
        CancellationToken cancellationToken = default
    )
    {
        site ??= new Site();
        LoadSeries Series(int index) => site.AddTo(fleet[index], cancellationToken);
        ForecastJob prepared = Prepare(
            new Fleet(fleet.Count, Series),
            job with
            {
                Progress = null,
            },
            until: null,
            cancellationToken
        );
        IReadOnlyList<Notice> aboutFleet = (prepared.Model as SharedModel)?.Notices ?? [];

        FleetForecast One(int index, TrainingTask part)
        {
            ForecastJob own = prepared with { Threads = part.Threads, Progress = null };
            try
            {
                LoadSeries load = Series(index);
                load = load with { Notices = [.. aboutFleet, .. load.Notices] };
                return new(load.Name, FitAndForecast(load, own, cancellationToken).Forecast, failure: null);
            }
            catch (WattcastException failure) when (failure is not OptionException)
            {
                Notice? unread = fleet[index].Notices.FirstOrDefault(notice => notice.Code == "series_unreadable");
                return new(fleet[index].Name, forecast: null, unread?.Message ?? failure.Message);
            }
            finally
            {
                part.Progress.Report(1);
            }
        }

        // The task only shares out the threads and the progress.
        var work = new TrainingTask(job.Horizon, steps: 0, job.Fit, cancellationToken);
        return fleet.Count == 0 ? [] : work.InParallel(fleet.Count, One);
    }

    /// <summary>Whether a fleet of this size shares one model.</summary>
    internal static bool Shares(Model model, int count) => model.PooledFor(count) is not null;

    /// <summary>The job for each series of a fleet: as it is, or with a model that was trained across them.</summary>
    /// <param name="fleet">The series.</param>
    /// <param name="job">What was asked for.</param>
    /// <param name="until">It learns only from what had arrived by then. Null for everything.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="WattcastException">The model is global, and no series is long enough to train it.</exception>
    internal static ForecastJob Prepare(Fleet fleet, ForecastJob job, Instant? until, CancellationToken cancellation) =>
        Shares(job.Model, fleet.Count) && TrainAcross(fleet, job, until, cancellation) is { } shared
            ? job with
            {
                Model = shared,
            }
            : job;

    /// <summary>
    /// Trains the model that a fleet shares. Null if it can do without, and no series is long enough.
    /// </summary>
    /// <exception cref="WattcastException">The model is global, and no series is long enough to train it.</exception>
    internal static SharedModel? TrainAcross(
        Fleet fleet,
        ForecastJob job,
        Instant? until,
        CancellationToken cancellation
    )
    {
        Model asked = job.Model;
        // Auto and the pretrained model pool only a large fleet, and can do without.
        bool isOptional = !Shares(asked, count: 1);
        History[] sample = fleet.Sample(
            load => until is { } moment ? job.View(load, moment) : job.View(load),
            cancellation
        );
        if (sample is [] && isOptional)
            return null;
        if (sample is [])
        {
            throw new WattcastException(
                Invariant($"The model global needs a series with {Fleet.LeastDays} days and {Fleet.LeastReadings} ")
                    + "readings to learn from. Give more history, or use --model auto."
            );
        }

        bool hasQuantiles = asked is not Operational { HasQuantiles: false };
        FittedModel fitted = PooledTraining.Fit(
            asked.Name,
            asked.PooledFor(int.MaxValue)!,
            hasQuantiles,
            sample,
            job.Horizon,
            job.Fit,
            cancellation
        );
        var fallback = new Operational(asked.Name, new PretrainedModel(), hasQuantiles);
        return new SharedModel(fitted, fallback, isOptional ? [AutoShares()] : []);
    }

    /// <summary>
    /// When the test of a fleet that shares a model starts. That model must not learn from one series what another is
    /// tested on, so all are tested from the same day.
    /// </summary>
    /// <exception cref="WattcastException">No series can be read, or the days do not fit them.</exception>
    internal static (LocalDate Day, Instant Moment, IReadOnlyList<Notice> Notices) CommonStart(
        Fleet fleet,
        BacktestOptions test
    )
    {
        LoadSeries[] first = [.. fleet.Usable().Take(SeriesForDates).OrderBy(load => load.Count)];
        if (first is [])
            throw new WattcastException("None of the series could be read.");
        LoadSeries typical = first[first.Length * 3 / 4];
        Schedule? schedule = test.TestFrom is null ? new(typical, test) : null;
        LocalDate day = test.TestFrom ?? schedule!.From;
        return (day, typical.Zone.AtLeniently(day + test.IssueAt).ToInstant(), schedule?.Notices ?? []);
    }

    /// <summary>Tests one series with the model that its fleet shares, trained across the fleet at each fit.</summary>
    internal static BacktestResult ReplayInFleet(
        LoadSeries load,
        Fleet fleet,
        Model model,
        BacktestOptions test,
        CancellationToken cancellation
    )
    {
        IReadOnlyList<Notice> aboutFleet = [];
        Model AsOf(History history, FitOptions fit)
        {
            var job = new ForecastJob
            {
                Model = model,
                Horizon = test.Horizon,
                Delay = fit.Delay,
                Seed = fit.Seed,
                Threads = fit.Threads,
                Progress = fit.Progress,
            };
            SharedModel? shared = TrainAcross(fleet, job, history.Grid[history.Origin], cancellation);
            aboutFleet = shared?.Notices ?? aboutFleet;
            return shared ?? model;
        }

        BacktestResult result = Evaluation.Backtest.Run(model, load, test, _ => { }, cancellation, AsOf);
        return result.With(aboutFleet);
    }

    private static Notice AutoShares() =>
        new(
            NoticeKind.Fallback,
            "auto_shares",
            Invariant($"With more than {Model.MostUnpooled} series, one network serves them all. ")
                + "For the last few percent of accuracy, forecast them in smaller groups.",
            [("most", Model.MostUnpooled)]
        );
}
