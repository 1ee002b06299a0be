using NodaTime;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>How one model did on one series.</summary>
public sealed class BacktestResult
{
    internal BacktestResult(
        string model,
        LoadSeries load,
        Schedule schedule,
        int origins,
        Scores scores,
        IReadOnlyList<Notice> notices
    )
    {
        Model = model;
        Series = load.Name;
        Unit = load.Unit;
        From = schedule.From;
        To = schedule.To;
        Origins = origins;
        Scores = scores;
        Notices = notices;
    }

    /// <summary>The name of the model.</summary>
    public string Model { get; }

    /// <summary>The name of the series.</summary>
    public string Series { get; }

    /// <summary>The unit of the scores that have one.</summary>
    public LoadUnit Unit { get; }

    /// <summary>The first local day of the test.</summary>
    public LocalDate From { get; }

    /// <summary>The last local day of the test.</summary>
    public LocalDate To { get; }

    /// <summary>How many forecasts were issued.</summary>
    public int Origins { get; }

    /// <summary>How far they were from the readings.</summary>
    public Scores Scores { get; private set; }

    /// <summary>
    /// What was assumed, repaired or fallen back on. Of those that come up during the test, only the first few are
    /// kept.
    /// </summary>
    public IReadOnlyList<Notice> Notices { get; private set; }

    /// <summary>Those of the last fit.</summary>
    internal IReadOnlyList<LossCurve> LossCurves { get; init; } = [];

    /// <summary>A copy with other scores.</summary>
    internal BacktestResult With(Scores scores)
    {
        var copy = (BacktestResult)MemberwiseClone();
        copy.Scores = scores;
        return copy;
    }

    /// <summary>A copy with these notices first.</summary>
    internal BacktestResult With(IEnumerable<Notice> notices)
    {
        var copy = (BacktestResult)MemberwiseClone();
        copy.Notices = [.. notices, .. Notices];
        return copy;
    }
}
