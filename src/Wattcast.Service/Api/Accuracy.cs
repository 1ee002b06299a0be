using System.Text.Json.Serialization;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

/// <summary>How forecasts did against the readings. A score is null until there is something to score.</summary>
/// <param name="Points">How many intervals were scored.</param>
/// <param name="Mae">The mean absolute error, in the series' unit.</param>
/// <param name="Wape">The absolute error, in percent of the load.</param>
/// <param name="Coverage80">The percent of readings inside the 80% band.</param>
internal sealed record LiveScores(
    long Points,
    double? Mae,
    double? Wape,
    [property: JsonPropertyName("coverage_80")] double? Coverage80
)
{
    public static LiveScores Of(LiveAccuracy live) =>
        new(live.Scored, Finite(live.Error / live.Scored), Finite(live.Wape), live.Coverage80);

    private static double? Finite(double? score) => score is { } known && double.IsFinite(known) ? known : null;
}

/// <param name="Series">Its id.</param>
/// <param name="Unit">Of the readings.</param>
/// <param name="Days">Up to the last reading.</param>
/// <param name="Origins">How many forecasts were scored.</param>
/// <param name="Scores">Of them all.</param>
internal record Accuracy(string Series, string Unit, int Days, long Origins, LiveScores Scores)
{
    private const int MostDays = 3660;

    /// <summary>The earliest origin that counts.</summary>
    /// <exception cref="OptionException">There are too many days, or none.</exception>
    public static long From(SeriesRow row, int days) =>
        days is >= 1 and <= MostDays
            ? (row.LastReading ?? 0) - (long)days * TimeGrid.SecondsPerDay
            : throw new OptionException($"days is from 1 to {MostDays}.");
}

internal sealed record DayAheadAccuracy(
    string Series,
    string Unit,
    int Days,
    long Origins,
    LiveScores Scores,
    LeadScores[] ByLead
) : Accuracy(Series, Unit, Days, Origins, Scores);

/// <param name="Hours">Whole hours from the forecast's origin to the start of the interval.</param>
/// <param name="Scores">Of those intervals.</param>
internal sealed record LeadScores(long Hours, LiveScores Scores);
