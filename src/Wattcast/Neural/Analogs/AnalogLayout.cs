namespace Wattcast.Neural.Analogs;

/// <summary>An analog network's matrices, in the order in which it uses them. Model files keep this order.</summary>
internal sealed class AnalogLayout : MatrixLayout
{
    // What writes to the stream, steers attention or gives the result starts small, so the network starts as plain
    // means.
    private const double QuietGain = 0.2;

    public AnalogLayout(AnalogSpec spec)
    {
        Spec = spec;
        Add(spec.Features, spec.Width, gain: 1);
        AddFeedForward();
        for (int round = 0; round < spec.Rounds; round++)
        {
            Add(spec.Width, spec.Heads * spec.ControlsPerHead, QuietGain);
            Add(spec.Heads * RegressionAttention.ResultsPerHead, spec.Width, QuietGain);
            AddFeedForward();
        }
        Add(spec.Width, spec.Estimates + spec.Levels.Length, QuietGain);
    }

    public AnalogSpec Spec { get; }

    private void AddFeedForward()
    {
        Add(Spec.Width, Spec.Hidden, gain: 1);
        Add(Spec.Hidden, Spec.Width, QuietGain);
    }

    private void Add(int inputs, int outputs, double gain)
    {
        var start = new WeightStart(gain * Math.Sqrt(3.0 / inputs), AsInPaper: false, Gate.Candidate);
        Append(new WeightMatrix(Size, inputs, outputs, HasBiases: true), start, uses: 1);
    }
}
