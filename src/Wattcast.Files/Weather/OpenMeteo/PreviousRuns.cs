using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Turns columns of what was forecast so many days ahead into issued weather.</summary>
internal static class PreviousRuns
{
    // The value for N days ahead comes from the last run that began N days before it. The global models begin a run
    // every six hours, and take up to as long to publish it.
    private const int HoursBetweenRuns = 6;
    private static readonly Duration UntilPublished = Duration.FromHours(6);

    /// <summary>The input as each origin could have known it, or as it is if no run reaches the readings.</summary>
    /// <param name="latest">What happened, and then the present forecast.</param>
    /// <param name="runs">The same variable, a column for each lead.</param>
    /// <param name="load">The readings.</param>
    public static KnownInput Issue(KnownInput latest, IEnumerable<WeatherColumn> runs, LoadSeries load)
    {
        List<Vintage> issues =
        [
            .. runs.OrderByDescending(run => run.DaysAhead)
                .SelectMany(run => Pieces(run, load))
                .OrderBy(piece => piece.Known),
        ];
        if (issues.Count == 0)
            return latest;
        // No test has its origin after the last reading, so a forecast from there may use the best that is known now.
        int end = Math.Min(load.Count, latest.Values.Length);
        issues.Add(new(load.Count, end, latest.Values[end..]));
        return KnownInput.Issued(latest.Name, new Vintages([.. issues])) with { Own = latest.Values[..end] };
    }

    /// <summary>The stretch that each run gave, known once its last interval was.</summary>
    private static IEnumerable<Vintage> Pieces(WeatherColumn run, LoadSeries load)
    {
        (int first, double[] values) = run.Samples.Place(load);
        int length = Math.Max(1, HoursBetweenRuns * NodaConstants.SecondsPerHour / load.Grid.StepSeconds);
        Duration notice = Duration.FromDays(run.DaysAhead) - UntilPublished;
        for (int start = 0; start < values.Length; start += length)
        {
            int end = Math.Min(start + length, values.Length);
            int known = load.Grid.IndexFrom(load.Grid[first + end] - notice);
            if (known >= load.Count)
                yield break;
            double[] piece = values[start..end];
            if (Array.Exists(piece, double.IsFinite))
                yield return new(known, first + start, piece);
        }
    }
}
