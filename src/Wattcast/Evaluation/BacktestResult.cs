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
    ) =>
        (Model, Series, Unit, From, To, Origins, Scores, Notices) = (
            model,
            load.Name,
            load.Unit,
            schedule.From,
            schedule.To,
            origins,
            scores,
            notices
        );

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
    public Scores Scores { get; }

    /// <summary>What was assumed, repaired or fallen back on. Of those that come up during the test, only the first few are kept.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>Those of the last fit.</summary>
    internal IReadOnlyList<LossCurve> LossCurves { get; init; } = [];
}
