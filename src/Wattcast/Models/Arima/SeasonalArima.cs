using Wattcast.Preparation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Models.Arima;

/// <summary>Orders as p, d and q, and their limits. Whatever is null is settled by the data.</summary>
internal sealed record ArimaOptions(
    int[]? Order = null,
    int[]? Seasonal = null,
    int[]? Weekly = null,
    int? Period = null,
    int? Days = null
);

/// <summary>Seasonal ARIMA with up to two seasons: one of any period, by default a day, and one of a week.</summary>
internal sealed class SeasonalArima(ArimaOptions options) : Model
{
    // It fits on a year, within counts of readings that keep the estimates sound and the fit quick.
    private const int UsualDays = 365;
    private const int LeastSpan = 1100;
    private const int MostSpan = 32_000;

    // The longer the lag, the fewer cycles there are to estimate a term from.
    private const int MostPlainTerms = 4;
    private const int MostSeasonalTerms = 2;
    private const int MostWeeklyTerms = 1;
    private const int LeastPeriods = 2;
    private const int LeastWeeks = 3;

    // The customary strength above which a season is differenced.
    private const double StrongSeason = 0.64;

    public override string Name => "arima";

    internal override Model SettledFor(History history, TrainingTask task)
    {
        if (options is { Order: not null, Seasonal: not null, Weekly: not null })
            return this;
        int[][] chosen =
        [
            .. Fit(Span(history), history, task)
                .Orders.Select(order => new[] { order.Ar, order.Differences, order.Ma }),
        ];
        return new SeasonalArima(options with { Order = chosen[0], Seasonal = chosen[1], Weekly = chosen[2] });
    }

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        ClockedLoad load = Span(history);
        ArimaProcess process = Fit(load, history, task);
        ArimaOrder[] orders = process.Orders;
        string span = TimeText.Length(history.Step * load.Values.Length);
        string spec = Invariant(
            $"arima:order={orders[0]},seasonal={orders[1]},weekly={orders[2]},period={orders[1].Lag}"
        );
        task.Log.Add(
            new Notice(
                NoticeKind.Training,
                "options_chosen",
                $"Fitted {spec} on the last {span}.",
                [("model", spec), ("span", span)]
            )
        );
        if (orders[1].LookBack == 0 && load.Values.Length < LeastPeriods * orders[1].Lag)
        {
            const string Message = "There are fewer than two periods of readings, so arima has no season.";
            task.Log.Add(new Notice(NoticeKind.Fallback, "season_left_out", Message));
        }
        return new ArimaPredictor(process, task.Steps);
    }

    private int Period(TimeGrid grid) => options.Period ?? (grid.StepsPerDay > 1 ? grid.StepsPerDay : 7);

    // It ends at the last reading, so that a long silence cannot leave it empty.
    private ClockedLoad Span(History history)
    {
        TimeGrid grid = history.Grid;
        int steps =
            options.Days * grid.StepsPerDay
            ?? Math.Max(Math.Clamp(UsualDays * grid.StepsPerDay, LeastSpan, MostSpan), 2 * LeastPeriods * Period(grid));
        int end = Math.Max(
            history.Readings.LastIndexOfAnyExcept(double.NaN) + 1,
            Math.Min(history.Count, grid.StepsPerDay)
        );
        return new(CleanHistory.Whole(history.Earlier(end)), Math.Max(0, end - steps));
    }

    private ArimaProcess Fit(ClockedLoad load, History history, TrainingTask task)
    {
        int period = Period(history.Grid);
        int week = history.Grid.StepsIn(7 * 24);
        int count = load.Values.Length;
        int[]?[] given = [options.Order, options.Seasonal, options.Weekly];
        int[] lags = [1, period, week];
        ArimaOrder[] orders =
        [
            .. given.Select(
                (order, part) => new ArimaOrder(lags[part], order?[0] ?? 0, order?[1] ?? 0, order?[2] ?? 0)
            ),
        ];
        // Orders that were given are a whole model, so a weekly season is not added to them unasked.
        bool openWeek = options is { Weekly: null } and not { Order: not null, Seasonal: not null };
        int[] most =
        [
            options.Order is null ? MostPlainTerms : 0,
            options.Seasonal is null && period > 1 && count >= LeastPeriods * period
                ? Math.Min(MostSeasonalTerms, count / period - 1)
                : 0,
            openWeek && period > 1 && period < week && count >= LeastWeeks * week ? MostWeeklyTerms : 0,
        ];
        RequireReadings(
            count - Differencing.Lost(orders) > orders.Max(order => order.Lag * Math.Max(order.Ar, order.Ma))
        );

        ChooseDifferences(load.Values, orders, most);
        RequireReadings(count > Differencing.Lost(orders));
        var likelihood = new ArimaLikelihood(load.Values, load.Trusted, orders);
        ArimaFit best = OrderSearch.Run(likelihood, orders, most, task.Cancellation);
        RequireReadings(double.IsFinite(best.Aicc) || orders.All(order => order.Terms == 0));
        return best.Process;

        void RequireReadings(bool enough)
        {
            if (!enough && count < history.Count && options.Days is { } days)
                throw new WattcastException(
                    Invariant($"days={days} is too few for arima with these orders. Give more days, or lower orders.")
                );
            if (!enough)
                throw new ShortHistoryException(history, "arima with these orders");
        }
    }

    // At most one seasonal difference is chosen: the week's, where it leaves under half of what the period's would.
    private static void ChooseDifferences(double[] load, ArimaOrder[] orders, int[] most)
    {
        int period = orders[1].Lag;
        if (orders[1].Differences + orders[2].Differences == 0 && most[1] + most[2] > 0)
        {
            double seasonal = Differencing.SeasonalStrength(load, period, period);
            double weekly = most[2] > 0 ? Differencing.SeasonalStrength(load, period, orders[2].Lag) : 0;
            if (weekly > StrongSeason && 1 - weekly < (1 - seasonal) / 2)
                orders[2] = orders[2] with { Differences = 1 };
            else if (most[1] > 0 && seasonal > StrongSeason)
                orders[1] = orders[1] with { Differences = 1 };
        }
        if (
            most[0] > 0
            && load.Length > Differencing.Lost(orders)
            && Differencing.Wanders(Differencing.Of(orders, load), period)
        )
            orders[0] = orders[0] with { Differences = 1 };
    }
}
