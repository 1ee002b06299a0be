using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Ensembles;

/// <summary>Past errors say little of temperatures beyond those seen, so there the bands widen, with a note.</summary>
internal static class UnseenWeather
{
    // A young site meets a new extreme most weeks. Only an excess beyond this share of the range seen counts.
    private const double FreeShare = 0.1;

    // Each further range adds this many widths, up to a limit.
    private const double WideningPerRange = 3;
    private const double MostWidening = 2.5;

    // With less history, the network's own bands allow for how little has been seen.
    private const int LeastDays = 45;

    /// <param name="prediction">From a model that reads the history's temperature, if it has one.</param>
    /// <param name="history">What is known.</param>
    /// <param name="steps">The intervals of the prediction that will be used.</param>
    public static (Bands? Bands, Notice? Notice) Widen(Prediction prediction, History history, int steps)
    {
        if (history.Days < LeastDays || history.Input(KnownInput.Temperature) is not { } temperature)
            return (prediction.Bands, null);
        int known = Math.Min(history.Count, temperature.Values.Length);
        (double lowest, double highest) = Statistics.Extremes(temperature.Values.AsSpan(0, known));
        double Excess(int lead)
        {
            double value = temperature[history.Count + lead];
            double excess = Math.Max(value - highest, lowest - value) / (highest - lowest) - FreeShare;
            return excess > 0 && highest > lowest ? excess : 0;
        }

        int furthest = Enumerable.Range(0, Math.Max(1, steps)).MaxBy(Excess);
        if (Excess(furthest) == 0)
            return (prediction.Bands, null);
        double extreme = temperature[history.Count + furthest];
        var notice = new Notice(
            NoticeKind.Input,
            "input_beyond_range",
            Invariant(
                $"The temperature reaches {extreme:0.#}, and the history has only {lowest:0.#} to {highest:0.#}. "
            ) + "The forecast goes beyond what it has seen there, with wider bands.",
            [("input", temperature.Name), ("value", extreme), ("lowest", lowest), ("highest", highest)]
        );
        return (prediction.Bands?.Widened(lead => Math.Min(MostWidening, 1 + WideningPerRange * Excess(lead))), notice);
    }
}
