namespace Wattcast.Preparation.Features;

/// <summary>What was known at one origin, worked out once for all of its leads. Blocks read only this.</summary>
/// <param name="Clean">No value before the origin depends on a later reading. Blocks read none from it on.</param>
/// <param name="Load">Summaries of the latest readings.</param>
/// <param name="Inputs">One for each of <see cref="FeatureSet.Inputs"/>.</param>
/// <param name="HasSeasons">See <see cref="FeatureSet.HasSeasons"/>.</param>
internal sealed record OriginFeatures(CleanHistory Clean, LoadFeatures Load, InputFeatures[] Inputs, bool HasSeasons);
