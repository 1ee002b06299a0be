using Wattcast.Models;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// Learns from the held-out last days of many series what one series' week is too short to show: how much of its
/// recent errors to add back, and the shape of the errors that remain.
/// </summary>
internal static class FleetPrior
{
    // Daily readings give one error a day, so more of their days are held out.
    private const double HoldoutShare = 0.2;
    private const double MostHoldoutDays = 14;
    private const double MostDailyHoldoutDays = 140;

    // These bound the work. A forecast counts as one more origin for each so many steps.
    private const int MostOrigins = 2400;
    private const int StepsPerOrigin = 100;
    private const int LeadsPerOrigin = 48;

    // The shares are pulled towards zero as much as by so many errors.
    private const double PriorErrors = 40;

    // Five shares settle this soon.
    private const int ReweightingRounds = 3;

    // With fewer errors than this, a normal shape, wider than the model's own, has a share.
    private const double ErrorsUntilTrusted = 200;
    private const double GuessedWidening = 1.5;

    public static ErrorRecord Blank { get; } = new(null, Correction.None, new Calibration { Prior = new() });

    /// <summary>
    /// It ends whole days early, so that training favours the time of day at which forecasts are issued.
    /// </summary>
    public static History BeforeHoldout(History history) =>
        history.Earlier(history.Grid.AddDays(history.Count, -HoldoutDays(history)));

    /// <summary>
    /// The record for a series to start from, given a predictor that starts from <see cref="Blank"/>.
    /// </summary>
    public static ErrorRecord Learn(PooledPredictor predictor, IReadOnlyList<History> fleet, TrainingTask task)
    {
        int originsEach = Math.Max(1, MostOrigins / fleet.Count / (1 + task.Steps / StepsPerOrigin));
        HeldOutForecast[] forecasts =
        [
            .. task.InParallel(fleet.Count, (turn, _) => Forecast(predictor, fleet[turn], originsEach, turn))
                .SelectMany(own => own),
        ];
        Correction correction = Correction.None;
        for (int round = 0; round < ReweightingRounds; round++)
            correction = Refit(correction, forecasts);
        var bands = new BandPrior { Shape = FitShape(forecasts, correction) };
        return new(null, correction, new Calibration { Prior = bands });
    }

    private static int HoldoutDays(History history) =>
        (int)Math.Clamp(HoldoutShare * history.Days, 1, history.Grid.IsDaily ? MostDailyHoldoutDays : MostHoldoutDays);

    /// <summary>Each series starts at another day and lead, by its turn, so that the fleet covers them all.</summary>
    private static List<HeldOutForecast> Forecast(PooledPredictor predictor, History history, int origins, int turn)
    {
        var clean = CleanHistory.Whole(history);
        int days = HoldoutDays(history);
        List<HeldOutForecast> forecasts = [];
        for (int origin = 0; origin < Math.Min(days, origins); origin++)
        {
            History known = history.Earlier(history.Grid.AddDays(history.Count, -1 - (turn + origin) % days));
            ErrorRecord record = predictor.RecordOf(known);
            Prediction ahead = predictor.Core(known, 0).PredictOnce(known);
            int steps = ahead.Values.Length;
            Spread spread = Calibration.SpreadOf(ahead, CleanHistory.Recent(known).Scale(known.Count));
            int spacing = 1 + steps / LeadsPerOrigin;
            IEnumerable<int> leads = Enumerable
                .Range(0, steps)
                .Where(lead => (lead + turn) % spacing == 0 && clean.IsTrusted(known.Count + lead))
                .Where(lead => spread.Below[lead] + spread.Above[lead] > 0);
            forecasts.Add(
                new(
                    ahead.Values,
                    spread,
                    record.Correction!.Recent.Biases(known, steps),
                    record.Calibration!.Prior!.Widening,
                    [.. leads.Select(lead => (lead, clean.Trusted(known.Count + lead)))]
                )
            );
        }
        return forecasts;
    }

    /// <summary>One round of reweighted least squares, which tends to the least absolute error.</summary>
    private static Correction Refit(Correction last, HeldOutForecast[] forecasts)
    {
        var equations = new NormalEquations(RecentErrors.BiasCount);
        foreach (HeldOutForecast forecast in forecasts)
        {
            double[] corrected = last.Apply(forecast.Values, forecast.Biases);
            foreach ((int lead, double actual) in forecast.Readings)
            {
                double unit = (forecast.Spread.Below[lead] + forecast.Spread.Above[lead]) / 2;
                double error = (actual - forecast.Values[lead]) / unit;
                float[] row = Array.ConvertAll(forecast.Biases, bias => (float)(bias[lead] / unit));
                double weight = Correction.RowWeight((actual - corrected[lead]) / unit);
                equations.Add(row, error, weight * Correction.PriorDays / PriorErrors);
            }
        }
        return new(RecentErrors.None, equations);
    }

    private static double[] FitShape(HeldOutForecast[] forecasts, Correction correction)
    {
        List<double> errors = [];
        foreach (HeldOutForecast forecast in forecasts)
        {
            double[] corrected = correction.Apply(forecast.Values, forecast.Biases);
            foreach ((int lead, double actual) in forecast.Readings)
                errors.Add(forecast.Spread.Standardise(actual - corrected[lead], lead) / forecast.Widening);
        }
        double[] sorted = [.. errors.Order()];
        double trust = Math.Min(1, sorted.Length / ErrorsUntilTrusted);
        double Quantile(int knot)
        {
            double guess = GuessedWidening * Bands.NormalScores[knot] / Spread.NormalScore;
            double median = Statistics.QuantileOfSorted(sorted, 0.5);
            double measured = Statistics.QuantileOfSorted(sorted, Bands.Levels[knot]) - median;
            return trust == 0 ? guess : double.Lerp(guess, measured, trust);
        }

        return [.. Enumerable.Range(0, Bands.Levels.Length).Select(Quantile)];
    }

    /// <summary>An uncorrected forecast, what its series' record said then, and the readings at some leads.</summary>
    private sealed record HeldOutForecast(
        double[] Values,
        Spread Spread,
        double[][] Biases,
        double Widening,
        (int Lead, double Actual)[] Readings
    );
}
