namespace Wattcast.Ensembles;

/// <summary>How hard <see cref="Auto"/> works.</summary>
public enum Effort
{
    /// <summary>Nearly the most accurate, in seconds.</summary>
    Normal,

    /// <summary>The pretrained network alone, with no training.</summary>
    Fast,

    /// <summary>Several times longer, for what may be a small gain.</summary>
    Best,
}
