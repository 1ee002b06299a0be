namespace Wattcast.Pretraining.Training;

/// <summary>All that decides a training run's result. The defaults made the shipped weights.</summary>
internal sealed record Recipe
{
    public int Seed { get; init; }

    /// <summary>Each draws new sites, and learns once from their samples.</summary>
    public int Rounds { get; init; } = 1400;

    public int SitesPerRound { get; init; } = 600;

    public int Batch { get; init; } = 2048;

    public double LearningRate { get; init; } = 0.002;

    public double WeightDecay { get; init; } = 0.05;

    public double GeneratedShare { get; init; } = 0.18;

    public int Width { get; init; } = 160;

    public int Hidden { get; init; } = 192;

    public int AttentionLayers { get; init; } = 2;

    public int Heads { get; init; } = 3;

    /// <summary>
    /// Sources that are scored and never learned from: three whose licence is not confirmed, and a grid.
    /// </summary>
    public string HeldOut { get; init; } = "denmark,ev_perth,johor,wpd";

    /// <summary>Rises briefly, holds, then falls in a line to nothing. It is given the rounds that are done.</summary>
    public double RateAt(double done)
    {
        const double RiseRounds = 36;
        const double FallShare = 0.7;
        return LearningRate * Math.Min(Math.Min(1, done / RiseRounds), (1 - done / Rounds) / FallShare);
    }
}
