using Wattcast.Evaluation;

namespace Wattcast.Catalogue.Tuning;

/// <summary>What a search minimises.</summary>
/// <param name="Name">As in results.</param>
/// <param name="Of">Reads it from a backtest.</param>
/// <param name="Relative">Its form as a percentage of the mean load; null if it is a percentage already.</param>
internal sealed record TuningScore(string Name, Func<Scores, double> Of, TuningScore? Relative = null)
{
    public static TuningScore Wape { get; } = new("wape", scores => scores.Wape);

    public static IReadOnlyList<TuningScore> All { get; } =
    [
        Wape,
        new("mae", scores => scores.Mae, Wape),
        new("rmse", scores => scores.Rmse, new("nrmse", scores => scores.Nrmse)),
        new("mape", scores => scores.Mape),
        new(
            "pinball",
            scores => scores.Pinball,
            new("relative_pinball", scores => scores.Mae == 0 ? scores.Wape : scores.Pinball * scores.Wape / scores.Mae)
            {
                NeedsQuantiles = true,
            }
        )
        {
            NeedsQuantiles = true,
        },
    ];

    public bool NeedsQuantiles { get; private init; }

    public bool IsPercent => Relative is null;

    /// <summary>Over several series it must be free of scale, or the largest would decide.</summary>
    public TuningScore Over(int series) => series > 1 ? Relative ?? this : this;
}
