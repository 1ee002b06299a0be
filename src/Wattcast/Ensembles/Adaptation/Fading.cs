namespace Wattcast.Ensembles.Adaptation;

/// <summary>Exponential forgetting.</summary>
internal static class Fading
{
    /// <summary>The share of a weight that is left after so many days.</summary>
    public static double After(double days, double halfLifeDays) => Math.Pow(0.5, days / halfLifeDays);
}
