namespace Wattcast.Neural;

/// <summary>A loss, gradient or weight stopped being finite.</summary>
internal sealed class DivergenceException(int step)
    : Exception(FormattableString.Invariant($"Training diverged at update {step}."))
{
    public int Step => step;
}
