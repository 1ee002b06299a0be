namespace Wattcast.Models;

/// <summary>One model of a blend, with its weight before any error is known.</summary>
internal sealed record Member(Model Model, double Weight);
