using Wattcast.Series;

namespace Wattcast.Ensembles.Calibration;

/// <summary>The typical size of an error as a lead's factor times an hour's, and the shape of errors once that is divided out.</summary>
internal sealed class ErrorPattern
{
    private const int Hours = 48; // of working days, then of weekends
    private const int Leads = 20;
    private const double HalfLifeDays = 120;
    private const double PriorErrors = 12;
    private const int Bins = 1200;
    private const double BinsPerUnit = 100;

    private readonly double[] byLead = new double[Leads],
        byHour = new double[Hours];

    public ErrorPattern(IReadOnlyList<ErrorBatch> batches)
    {
        var weights = new double[batches.Count];
        double age = 0;
        for (int batch = batches.Count - 1; batch >= 0; age += batches[batch--].Days)
            weights[batch] = Math.Pow(0.5, age / HalfLifeDays);
        FitFactors(batches, weights);
        Quantiles = FitShape(batches, weights);
    }

    /// <summary>At <see cref="Bands.Levels"/>, in typical sizes. The median is zero, so that it stays the model's forecast.</summary>
    public double[] Quantiles { get; }

    /// <summary>The lead's bucket, each about half as long again as the last, and the hour.</summary>
    public static int Cell(TimeGrid grid, int index, int lead)
    {
        ClockTime clock = grid.Clock(index);
        return Math.Min(Leads - 1, (int)(2 * Math.Log2(1 + lead / 2.0) + 0.5)) * Hours
            + (grid.IsDaily ? 0 : clock.Hour)
            + (clock.IsWeekend ? 24 : 0);
    }

    public double Size(int cell) => byLead[cell / Hours] * byHour[cell % Hours];

    private void FitFactors(IReadOnlyList<ErrorBatch> batches, double[] weights)
    {
        var sizes = new double[Leads * Hours];
        var counts = new double[Leads * Hours];
        for (int batch = 0; batch < batches.Count; batch++)
        {
            foreach (LoggedError error in batches[batch].Errors)
            {
                sizes[error.Cell] += weights[batch] * Math.Abs(error.Size);
                counts[error.Cell] += weights[batch];
            }
        }
        Array.Fill(byHour, 1);
        if (sizes.Sum() == 0)
            return;
        for (int round = 0; round < 2; round++)
        {
            FitLeads(sizes, counts);
            FitHours(sizes, counts);
        }
    }

    // Each lead leans on the one before, and those that have never been scored go on growing.
    private void FitLeads(double[] sizes, double[] counts)
    {
        double previous = sizes.Sum() / counts.Sum();
        for (int lead = 0; lead < Leads; lead++)
        {
            double size = 0,
                expected = 0;
            for (int hour = 0; hour < Hours; hour++)
                (size, expected) = (
                    size + sizes[lead * Hours + hour],
                    expected + counts[lead * Hours + hour] * byHour[hour]
                );
            double prior = lead == 0 ? PriorErrors / 4 : PriorErrors;
            previous = byLead[lead] = (size + prior * previous * (lead == 0 ? 1 : 1.1)) / (expected + prior);
        }
    }

    // Each hour leans on its neighbours and on its twin in the other kind of day, and all lean a little towards one.
    private void FitHours(double[] sizes, double[] counts)
    {
        var size = new double[Hours];
        var count = new double[Hours];
        for (int cell = 0; cell < sizes.Length; cell++)
        {
            size[cell % Hours] += sizes[cell] / byLead[cell / Hours];
            count[cell % Hours] += counts[cell];
        }
        for (int hour = 0; hour < Hours; hour++)
        {
            int kind = hour / 24 * 24,
                before = kind + (hour + 23) % 24,
                after = kind + (hour + 1) % 24,
                twin = (hour + 24) % Hours;
            double Pooled(double[] sums) =>
                sums[hour] + 0.3 * (sums[before] + sums[after]) + 0.15 * sums[twin] + PriorErrors / 2;
            byHour[hour] = Pooled(size) / Pooled(count);
        }
    }

    // A histogram on a scale that is fine near zero and coarse far out saves sorting at every update.
    private double[] FitShape(IReadOnlyList<ErrorBatch> batches, double[] weights)
    {
        var quantiles = new double[Bands.Levels.Length];
        if (byLead[0] == 0)
            return quantiles;
        var histogram = new double[Bins];
        for (int batch = 0; batch < batches.Count; batch++)
        {
            foreach (LoggedError error in batches[batch].Errors)
            {
                double z = error.Size / Size(error.Cell);
                histogram[
                    Math.Clamp(
                        (int)(Bins / 2 + 0.5 + BinsPerUnit * Math.CopySign(Math.Sqrt(Math.Abs(z)), z)),
                        0,
                        Bins - 1
                    )
                ] += weights[batch];
            }
        }
        double total = histogram.Sum(),
            passed = 0;
        for (int knot = 0, bin = 0; knot < quantiles.Length; knot++)
        {
            while (bin < Bins - 1 && passed + histogram[bin] < Bands.Levels[knot] * total)
                passed += histogram[bin++];
            double root = (bin - Bins / 2) / BinsPerUnit,
                quantile = root * Math.Abs(root),
                least = 0.15 * Bands.NormalScores[knot];
            // A biased model still gets some band on its other side.
            quantiles[knot] =
                knot < Bands.Median ? Math.Min(quantile, least)
                : knot > Bands.Median ? Math.Max(quantile, least)
                : 0;
        }
        return quantiles;
    }
}
