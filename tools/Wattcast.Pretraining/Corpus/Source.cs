using Wattcast.Models.Pretrained.Inputs;

namespace Wattcast.Pretraining.Corpus;

/// <summary>One publisher's series.</summary>
internal sealed record Source(string Name, bool IsSimulated, ClockSeries[] Series)
{
    // Simulated loads are more regular than real ones, so they teach less.
    private const double SimulatedShare = 0.5;

    /// <summary>How often it is drawn: by the root of its years, so that small sources are heard too.</summary>
    public double Weight { get; } =
        (IsSimulated ? SimulatedShare : 1) * Math.Sqrt(Series.Sum(series => series.Days / 365.0));
}
