namespace Wattcast.DemandResponse.Pricing;

/// <summary>Brings prices within their limits.</summary>
internal static class TariffProjection
{
    private const int MostRounds = 200;

    /// <summary>Moves the free prices to nearly the closest that keep every limit.</summary>
    /// <param name="limits">What they must keep to.</param>
    /// <param name="prices">The whole tariff.</param>
    /// <param name="fixedCount">So many are already set, and stay.</param>
    /// <param name="feasible">
    /// A tariff that keeps the limits and has the same fixed prices. What stays broken moves towards it.
    /// </param>
    public static void Project(this TariffLimits limits, double[] prices, int fixedCount, double[] feasible)
    {
        for (int round = 0; ; round++)
        {
            ShiftToMean(limits, prices, fixedCount);
            if (round == MostRounds || SmoothSteps(limits, prices, fixedCount) < 1e-4 * (limits.Max - limits.Min))
                break;
        }
        ShiftToMean(limits, prices, fixedCount);
        double share = 1;
        for (int index = Math.Max(1, fixedCount); index < prices.Length; index++)
        {
            double step = prices[index] - prices[index - 1],
                safe = feasible[index] - feasible[index - 1];
            if (Math.Abs(step) > limits.MaxStep && step != safe)
                share = Math.Clamp((Math.CopySign(limits.MaxStep, step) - safe) / (step - safe), 0, share);
        }
        for (int index = fixedCount; index < prices.Length; index++)
            prices[index] = Math.Clamp(double.Lerp(feasible[index], prices[index], share), limits.Min, limits.Max);
    }

    // The closest point within the bounds that has the mean is every price shifted alike and then clipped.
    private static void ShiftToMean(TariffLimits limits, double[] prices, int fixedCount)
    {
        Span<double> free = prices.AsSpan(fixedCount);
        double wanted = limits.Mean * prices.Length - prices.Take(fixedCount).Sum(),
            low = limits.Min - prices.Max(),
            high = limits.Max - prices.Min();
        for (int round = 0; round < 44; round++)
        {
            double shift = (low + high) / 2,
                sum = 0;
            foreach (double price in free)
                sum += double.ClampNative(price + shift, limits.Min, limits.Max);
            (low, high) = sum < wanted ? (shift, high) : (low, shift);
        }
        foreach (ref double price in free)
            price = Math.Clamp(price + (low + high) / 2, limits.Min, limits.Max);
    }

    /// <returns>The most by which a step was too large.</returns>
    private static double SmoothSteps(TariffLimits limits, double[] prices, int fixedCount)
    {
        double worst = 0;
        for (int index = Math.Max(1, fixedCount); index < prices.Length; index++)
        {
            double step = prices[index] - prices[index - 1],
                excess = Math.CopySign(Math.Max(0, Math.Abs(step) - limits.MaxStep), step);
            double earlierShare = index > fixedCount ? 0.5 : 0;
            (prices[index - 1], prices[index]) = (
                prices[index - 1] + earlierShare * excess,
                prices[index] - (1 - earlierShare) * excess
            );
            worst = Math.Max(worst, Math.Abs(excess));
        }
        return worst == 0 ? double.NegativeInfinity : worst;
    }
}
