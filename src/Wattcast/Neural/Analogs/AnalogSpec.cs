namespace Wattcast.Neural.Analogs;

/// <summary>
/// The shape of a network that predicts quantiles of a value from its features and from its analogs: earlier cases
/// whose outcomes are known.
/// </summary>
/// <param name="Features">Inputs of a sample.</param>
/// <param name="Candidates">The first features are plain estimates of the value, which the median may mix.</param>
/// <param name="Keys">What attention can see of each analog.</param>
/// <param name="MostAnalogs">For one sample; a multiple of 16.</param>
/// <param name="Levels">Of the quantiles: rising, with the median in the middle.</param>
internal sealed record AnalogSpec(int Features, int Candidates, int Keys, int MostAnalogs, double[] Levels)
{
    /// <summary>Of the residual stream.</summary>
    public int Width { get; init; } = 160;

    /// <summary>Units in each feed-forward block.</summary>
    public int Hidden { get; init; } = 192;

    /// <summary>Attention layers. A feed-forward block comes before the first and after each.</summary>
    public int Rounds { get; init; } = 2;

    public int Heads { get; init; } = 3;

    /// <summary>What steers one head: a query, then a log penalty for each covariate, then a prior for each.</summary>
    public int ControlsPerHead => Keys + 2 * AnalogSet.MostCovariates;

    /// <summary>The candidates, and each head's regression and mean.</summary>
    public int Estimates => Candidates + 2 * Rounds * Heads;
}
