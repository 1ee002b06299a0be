namespace Wattcast.Models.Arima;

/// <summary>Walks from order to neighbouring order for as long as AICc falls.</summary>
internal static class OrderSearch
{
    // It bounds the time.
    private const int MostFits = 40;
    private static readonly (int Ar, int Ma)[] Moves = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, -1)];

    /// <param name="likelihood">Of the series differenced as <paramref name="given"/> says.</param>
    /// <param name="given">One order for each lag.</param>
    /// <param name="most">For each, the most terms of either kind to try; zero keeps it as given.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ArimaFit Run(
        ArimaLikelihood likelihood,
        ArimaOrder[] given,
        int[] most,
        CancellationToken cancellation
    )
    {
        HashSet<string> tried = [string.Join(' ', given)];
        ArimaFit best = likelihood.Fit(given, cancellation);
        // The walk starts from ARMA(2, 1) with seasonal parts of (1, 1), if that is better than no terms.
        ArimaOrder Start(ArimaOrder order, int part) =>
            most[part] == 0 ? order : order with { Ar = Math.Min(part == 0 ? 2 : 1, most[part]), Ma = 1 };
        Improves([.. given.Select(Start)]);
        for (bool moved = true; moved; )
        {
            moved = false;
            foreach ((int ar, int ma) in Moves)
            {
                for (int part = 0; part < given.Length; part++)
                {
                    ArimaOrder[] orders = [.. best.Process.Orders];
                    ArimaOrder next = orders[part] with { Ar = orders[part].Ar + ar, Ma = orders[part].Ma + ma };
                    orders[part] = next;
                    if (most[part] > 0 && Math.Min(next.Ar, next.Ma) >= 0 && Math.Max(next.Ar, next.Ma) <= most[part])
                        moved |= Improves(orders);
                }
            }
        }
        return best;

        bool Improves(ArimaOrder[] orders)
        {
            if (tried.Count >= MostFits || !tried.Add(string.Join(' ', orders)))
                return false;
            ArimaFit fit = likelihood.Fit(orders, cancellation);
            bool better = fit.Aicc < best.Aicc;
            best = better ? fit : best;
            return better;
        }
    }
}
