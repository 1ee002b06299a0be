using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>
/// Running sums from which <see cref="Scores"/> follow. Its size does not depend on how much it has seen.
/// </summary>
internal sealed class Scorer
{
    private readonly double[] levels;
    private readonly bool scoreMean;
    private readonly (int Lower, int Upper)[] bands;
    private readonly long[] covered;
    private long points;
    private long zeroLoads;
    private long quantilePoints;
    private long peakDays;
    private long timedPeaks;
    private double error;
    private double absolute;
    private double squared;
    private double relative;
    private double size;
    private double pinball;
    private double referenceAbsolute;
    private double peakError;
    private double peakMinutes;

    public Scorer(IEnumerable<double> quantiles, bool scoreMean = false)
    {
        levels = [.. quantiles.Distinct().Order()];
        this.scoreMean = scoreMean;
        bands =
        [
            .. levels
                .Select(
                    (level, lower) =>
                        (Lower: lower, Upper: Array.FindIndex(levels, other => Math.Abs(level + other - 1) < 1e-9))
                )
                .Where(band => band.Lower < band.Upper)
                .Reverse(),
        ];
        covered = new long[bands.Length];
    }

    /// <param name="issued">A forecast and its actuals.</param>
    /// <param name="reference">The forecast for the same intervals that skill is measured against.</param>
    public void Add(IssuedForecast issued, Forecast reference)
    {
        ReadOnlySpan<double> actuals = issued.Actuals;
        for (int index = 0; index < actuals.Length; index++)
        {
            if (double.IsNaN(actuals[index]))
                continue;
            AddPoint(PointOf(issued.Forecast[index]), actuals[index]);
            referenceAbsolute += Math.Abs(reference.Values[index] - actuals[index]);
            if (issued.Forecast.HasQuantiles)
                AddQuantiles(issued.Forecast[index], actuals[index]);
        }
        foreach (ForecastDay day in ForecastDay.Split(issued.Forecast))
        {
            if (day.Start + day.Count <= actuals.Length && day.IsWhole)
                AddPeak(day, actuals.Slice(day.Start, day.Count));
        }
    }

    public Scores ToScores() =>
        new()
        {
            Points = points,
            Mae = Ratio(absolute, points),
            Rmse = Math.Sqrt(Ratio(squared, points)),
            Wape = 100 * Ratio(absolute, size),
            Mape = 100 * Ratio(relative, points - zeroLoads),
            ZeroLoads = zeroLoads,
            Nrmse = 100 * Ratio(Math.Sqrt(squared * points), size),
            Bias = Ratio(error, points),
            Skill = 100 * (1 - Ratio(absolute, referenceAbsolute)),
            Pinball = Ratio(pinball, quantilePoints * levels.Length),
            Coverage =
            [
                .. bands.Select(
                    (band, index) =>
                        new BandCoverage(
                            Math.Round(100 * (levels[band.Upper] - levels[band.Lower]), 6),
                            100 * Ratio(covered[index], quantilePoints)
                        )
                ),
            ],
            PeakDays = peakDays,
            PeakError = Ratio(peakError, peakDays),
            PeakTimeError = Ratio(peakMinutes, timedPeaks),
        };

    private static double Ratio(double sum, double over) => over == 0 ? double.NaN : sum / over;

    private double PointOf(ForecastPoint point) => scoreMean ? point.Mean : point.Value;

    private void AddPoint(double forecast, double actual)
    {
        double miss = forecast - actual;
        points++;
        error += miss;
        absolute += Math.Abs(miss);
        squared += miss * miss;
        size += Math.Abs(actual);
        if (actual == 0)
            zeroLoads++;
        else
            relative += Math.Abs(miss / actual);
    }

    private void AddQuantiles(ForecastPoint point, double actual)
    {
        Span<double> values = stackalloc double[levels.Length];
        quantilePoints++;
        for (int index = 0; index < levels.Length; index++)
        {
            values[index] = point.Quantile(levels[index]);
            pinball += (actual - values[index]) * (actual >= values[index] ? levels[index] : levels[index] - 1);
        }
        for (int band = 0; band < bands.Length; band++)
            covered[band] += values[bands[band].Lower] <= actual && actual <= values[bands[band].Upper] ? 1 : 0;
    }

    private void AddPeak(ForecastDay day, ReadOnlySpan<double> actuals)
    {
        // A missing reading may have been the peak.
        if (actuals.Contains(double.NaN))
            return;
        int highest = 0;
        for (int index = 1; index < actuals.Length; index++)
            highest = actuals[index] > actuals[highest] ? index : highest;
        peakDays++;
        peakError += Math.Abs(day.Peak - actuals[highest]);
        if (day.Forecast.Grid.IsDaily)
            return;
        timedPeaks++;
        peakMinutes += Math.Abs((day.PeakPoint.Time - day.Forecast[day.Start + highest].Time).TotalMinutes);
    }
}
