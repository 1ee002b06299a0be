namespace Wattcast.Evaluation;

/// <summary>
/// The days that were given a chance from <paramref name="From"/> up to <paramref name="To"/>. All are shares of one.
/// </summary>
internal sealed record ChanceBin(double From, double To, int Days, double Promised, double Observed);

/// <summary>How well the chances that a day's peak exceeds a limit have matched what happened.</summary>
internal sealed class LimitScore
{
    private static readonly double[] Edges = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1];

    private readonly (int Days, double Promised, int Exceeded)[] bins = new (int, double, int)[Edges.Length - 1];
    private double squares;

    /// <summary>A day counts once for each forecast that covered it.</summary>
    public int Days => bins.Sum(bin => bin.Days);

    public double Promised => bins.Sum(bin => bin.Promised) / Days;

    public double Observed => (double)bins.Sum(bin => bin.Exceeded) / Days;

    /// <summary>The mean squared difference between the chance and the outcome, 0 or 1.</summary>
    public double Brier => squares / Days;

    /// <summary>The Brier score of giving every day the observed frequency.</summary>
    public double ConstantBrier => Observed * (1 - Observed);

    /// <summary>Those that hold a day.</summary>
    public IEnumerable<ChanceBin> Bins =>
        bins.Select(
                (bin, index) =>
                    new ChanceBin(
                        Edges[index],
                        Edges[index + 1],
                        bin.Days,
                        bin.Promised / bin.Days,
                        (double)bin.Exceeded / bin.Days
                    )
            )
            .Where(bin => bin.Days > 0);

    /// <summary>The days that a forecast covers whole and that have every reading, each with its highest.</summary>
    public static IEnumerable<(ForecastDay Day, double Peak)> Scorable(IssuedForecast issued)
    {
        foreach (
            ForecastDay day in ForecastDay
                .Split(issued.Forecast)
                .Where(day => day.IsWhole && day.Start + day.Count <= issued.Actuals.Length)
        )
        {
            double[] readings = issued.Actuals.Slice(day.Start, day.Count).ToArray();
            if (Array.TrueForAll(readings, double.IsFinite))
                yield return (day, readings.Max());
        }
    }

    public void Add(IssuedForecast issued, double limit)
    {
        foreach ((ForecastDay day, double peak) in Scorable(issued))
            Add(day.Highest.ChanceAbove(limit), peak > limit);
    }

    public void Add(double chance, bool exceeded)
    {
        int index = Math.Min(bins.Length - 1, Array.FindLastIndex(Edges, edge => edge <= chance));
        int outcome = exceeded ? 1 : 0;
        bins[index] = (bins[index].Days + 1, bins[index].Promised + chance, bins[index].Exceeded + outcome);
        squares += (chance - outcome) * (chance - outcome);
    }
}
