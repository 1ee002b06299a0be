using Wattcast.Evaluation;
using Wattcast.Reports.Charts;
using Wattcast.Series;

namespace Wattcast.Reports.Backtests;

/// <summary>
/// What the charts need of one model's backtest on one series. It grows by a few sums a day, however many forecasts
/// there are.
/// </summary>
internal sealed class BacktestDetail(LoadSeries load, BacktestOptions options)
{
    private const int MostLeads = 200;

    private readonly long[] covered = new long[PromisedBands.Count];
    private Envelope? latest;
    private IssuedForecast? previous;
    private int first,
        end,
        leadWidth;
    private long banded;
    private double worstMae = -1;

    /// <summary>In percent.</summary>
    public static IReadOnlyList<double> PromisedBands { get; } = [50, 80, 90, 95];

    /// <summary>By the local day that was forecast, as <see cref="ClockTime.Day"/>.</summary>
    public ErrorTally ByDay { get; } = new();

    /// <summary>
    /// By intervals from the moment of issue to the end of the one forecast. Many are taken in groups, under the last
    /// of each.
    /// </summary>
    public ErrorTally ByLead { get; } = new();

    public ErrorTally ByHour { get; } = new();

    public Reservoir<(double Actual, double Forecast)> Sample { get; } = new(2500);

    /// <summary>The forecast with the largest mean error.</summary>
    public IssuedForecast? Worst { get; private set; }

    public int DaysAhead { get; private set; }

    /// <summary>For each of <see cref="PromisedBands"/>, in percent; empty without quantiles.</summary>
    public IReadOnlyList<double> Coverage => banded == 0 ? [] : [.. covered.Select(count => 100.0 * count / banded)];

    /// <summary>The intervals that forecasts covered.</summary>
    public (int First, int End) Span => (first, previous!.Forecast.First + previous.Actuals.Length);

    /// <summary>Forecasts come in order of time.</summary>
    public void Add(IssuedForecast issued)
    {
        Forecast forecast = issued.Forecast;
        if (previous is null)
            Begin(forecast);
        else
            Draw(previous, forecast.First);
        previous = issued;

        (double absolute, int count) = (0, 0);
        ReadOnlySpan<double> actuals = issued.Actuals;
        for (int index = 0; index < actuals.Length; index++)
        {
            if (double.IsNaN(actuals[index]))
                continue;
            AddPoint(forecast, index, actuals[index]);
            (absolute, count) = (absolute + Math.Abs(Value(forecast[index]) - actuals[index]), count + 1);
        }
        if (absolute / count > worstMae)
            (Worst, worstMae) = (issued, absolute / count);
    }

    /// <summary>For each interval, the last forecast that was issued for it. Call it when all are in.</summary>
    public Envelope Latest()
    {
        Draw(previous!, end);
        return latest!;
    }

    private void Begin(Forecast forecast)
    {
        TimeGrid grid = load.Grid;
        int reach = forecast.First + forecast.Count - forecast.OriginIndex;
        first = forecast.First;
        end =
            options.TestTo is { } last && last < load.TimeAt(load.Count).Date
                ? Math.Min(load.Count, grid.IndexFrom(last.PlusDays(2).AtMidnight()) + reach)
                : load.Count;
        latest = new Envelope(first, end);
        leadWidth = (forecast.Count + MostLeads - 1) / MostLeads;
        DaysAhead = Math.Max(
            1,
            (int)Math.Round((reach * grid.Step + options.Fit.DelaySteps(grid) * grid.Step).TotalDays)
        );
    }

    private void AddPoint(Forecast forecast, int index, double actual)
    {
        ForecastPoint point = forecast[index];
        double value = Value(point);
        ClockTime clock = load.Grid.Clock(point.GridIndex);
        ByDay.Add(clock.Day, actual, value);
        ByHour.Add(clock.Hour, actual, value);
        ByLead.Add(((point.GridIndex - forecast.OriginIndex) / leadWidth + 1) * leadWidth, actual, value);
        Sample.Add((actual, value));
        if (!forecast.HasQuantiles)
            return;
        banded++;
        for (int band = 0; band < covered.Length; band++)
        {
            double promised = PromisedBands[band];
            covered[band] +=
                point.Quantile((100 - promised) / 200) <= actual && actual <= point.Quantile((100 + promised) / 200)
                    ? 1
                    : 0;
        }
    }

    private void Draw(IssuedForecast issued, int until)
    {
        foreach (ForecastPoint point in issued.Forecast.TakeWhile(point => point.GridIndex < Math.Min(until, end)))
            latest!.Add(point.GridIndex, Value(point));
    }

    private double Value(ForecastPoint point) => options.ScoreMean ? point.Mean : point.Value;
}

/// <summary>One model's backtest on one series.</summary>
internal sealed record TestedModel(BacktestResult Result, BacktestDetail Detail)
{
    /// <summary>Empty unless a limit was given.</summary>
    public LimitScore Limit { get; init; } = new();

    /// <summary>Null unless periods were asked for.</summary>
    public PeriodScore? Periods { get; init; }

    public string Name => Result.Model;

    public Scores Scores => Result.Scores;

    /// <summary>On each day's mean absolute error. Above zero, this model did worse.</summary>
    public DieboldMariano? Against(TestedModel other) =>
        DieboldMariano.Test(
            [
                .. Detail
                    .ByDay.InOrder.Select(day => day.Sums.Mae - other.Detail.ByDay[day.Key].Mae)
                    .Where(double.IsFinite),
            ],
            Detail.DaysAhead
        );
}
