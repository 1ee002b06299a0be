namespace Wattcast.Neural.Analogs;

/// <summary>A place in a network's pass, which the caller fills with one sample.</summary>
internal sealed unsafe class AnalogSample(float* features, int featureCount, AnalogSet analogs)
{
    public Span<float> Features => new(features, featureCount);

    public AnalogSet Analogs => analogs;

    /// <summary>What happened. Only training reads it.</summary>
    public float Target { get; set; }

    /// <summary>The sample's weight in the loss.</summary>
    public float Weight { get; set; }
}
