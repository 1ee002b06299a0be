using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Neural.Analogs;

namespace Wattcast.Models.Pretrained;

/// <summary>A position with a reading, to be forecast from an earlier origin and learned from.</summary>
internal readonly record struct LabelledTarget(Origin Origin, int Position, float Weight)
{
    /// <summary>
    /// Errors are in the origin's scale, but a site is scored against its usual one. This weight goes most of the way
    /// there, and keeps a wild week from outweighing the rest.
    /// </summary>
    public static float WeightOf(Origin origin, float usualScale) => 2 * origin.Scale / (origin.Scale + usualScale);

    /// <summary>Fills a network with one pass of a batch, as a <see cref="PassFiller"/> does.</summary>
    public static int FillPass(AnalogNetwork network, ReadOnlySpan<LabelledTarget> batch, int pass)
    {
        int first = pass * network.Lanes;
        int count = Math.Min(network.Lanes, batch.Length - first);
        for (int lane = 0; lane < count; lane++)
            batch[first + lane].Fill(network[lane]);
        return count;
    }

    private void Fill(AnalogSample sample)
    {
        var target = new Target(Origin, Position);
        PretrainedNetwork.Fill(sample, target);
        float scaled = target.Scaled(Origin.Site.Series.Load[Position]);
        // Only its side of each quantile moves the weights. The limit keeps a wild reading out of the reported loss.
        sample.Target = Math.Clamp(scaled, -2 * FeatureWriter.Limit, 2 * FeatureWriter.Limit);
        sample.Weight = Weight;
    }
}
