namespace Wattcast.Series.Peaks;

/// <summary>What the same hours were like on recent days, with most weight on those like the day to forecast.</summary>
/// <param name="Peak">Of their highest readings.</param>
/// <param name="PeakHours">[local hour]: the share of those that fell in it.</param>
/// <param name="Mean">Of their mean loads.</param>
/// <param name="Variance">Of the same.</param>
/// <param name="Days">How many equally weighted days would say as much.</param>
/// <param name="Relevance">Falls from 1 as the day lies further ahead, in another season.</param>
internal sealed record Climatology(
    Distribution Peak,
    double[] PeakHours,
    double Mean,
    double Variance,
    double Days,
    double Relevance
);
