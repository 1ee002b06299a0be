using NodaTime;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Series;

namespace Wattcast;

/// <summary>What a site would have used during one event.</summary>
public sealed class Baseline
{
    internal Baseline(EventBaseline estimate, IReadOnlyList<Notice> notices)
    {
        Start = estimate.Load.TimeAt(estimate.Span.Start);
        Values = estimate.Values;
        Actual = estimate.Actual;
        Shed = estimate.Shed;
        Notices = notices;
    }

    /// <summary>When the event starts.</summary>
    public OffsetDateTime Start { get; }

    /// <summary>The load without the event, for each of its intervals.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The load as metered; NaN where a reading is missing.</summary>
    public IReadOnlyList<double> Actual { get; }

    /// <summary>The energy that was saved, over the intervals that have a reading. NaN if none has.</summary>
    public double Shed { get; }

    /// <summary>What was assumed or repaired, for this event and for those measured with it.</summary>
    public IReadOnlyList<Notice> Notices { get; }
}
