namespace Wattcast.Series.Peaks;

/// <summary>How one day's error goes with the next day's in the same forecast, from their normal scores.</summary>
/// <param name="Products">Of the pairs of scores. It fades with age.</param>
/// <param name="Squares">The pairs' mean squares; likewise.</param>
internal sealed record Persistence(double Products = 0, double Squares = 0)
{
    public const double Usual = 0.55;

    private const double PriorDays = 10;
    private const double MostScore = 3;
    private const double Most = 0.8;

    public double Correlation => Math.Clamp((Products + PriorDays * Usual) / (Squares + PriorDays), 0, Most);

    /// <param name="before">One day's score.</param>
    /// <param name="after">The next day's.</param>
    /// <param name="days">The pair's weight.</param>
    /// <param name="kept">The share of their weights that earlier pairs keep.</param>
    public Persistence Add(double before, double after, double days, double kept)
    {
        before = Math.Clamp(before, -MostScore, MostScore);
        after = Math.Clamp(after, -MostScore, MostScore);
        return new(
            kept * Products + days * before * after,
            kept * Squares + days * (before * before + after * after) / 2
        );
    }
}
