namespace Wattcast.Models.Arima;

/// <summary>The counts of autoregressive terms, differences and moving-average terms at multiples of one lag.</summary>
internal readonly record struct ArimaOrder(int Lag, int Ar, int Differences, int Ma)
{
    public const int MostTerms = 10;
    public const int MostDifferences = 2;
    public const int MostLag = 100_000;

    public int Terms => Ar + Ma;

    /// <summary>How many intervals back it reads.</summary>
    public int LookBack => Lag * (Differences + Math.Max(Ar, Ma));

    public override string ToString() => FormattableString.Invariant($"{Ar}x{Differences}x{Ma}");
}
