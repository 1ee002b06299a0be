using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>An issued forecast and its score so far. Times are Unix seconds.</summary>
internal sealed class ForecastRow
{
    public const string OnSchedule = "schedule/",
        OnReadings = "readings/";

    public long Id { get; init; }

    public string Cause { get; init; } = "";

    public long IssuedAt { get; init; }

    public long Origin { get; init; }

    public long Ends { get; init; }

    public string Model { get; init; } = "";

    public bool IsFallback { get; init; }

    /// <summary>The last reading that it was made from. The first release noted none.</summary>
    public long? LastReading { get; init; }

    public ForecastContent Content =>
        field ??= Rest is null ? ForecastContent.FromJson(ContentJson) : new PackedForecast(Track, Rest).Unpack();

    /// <summary>As the first release stored it. A later one has a body instead.</summary>
    public string ContentJson { get; init; } = "";

    public long? Start { get; init; }

    public byte[]? TrackBytes { get; init; }

    public byte[]? Rest { get; init; }

    /// <summary>All that scoring needs, and far quicker to get than <see cref="Content"/>.</summary>
    public ForecastTrack Track =>
        field ??= TrackBytes is null ? ForecastTrack.Of(Content) : new(Start!.Value, TrackBytes);

    /// <summary>The sums hold the readings before this time. Null if that is not known.</summary>
    public long? ScoredUntil { get; init; }

    /// <summary>How many of its intervals have a reading. The next three are sums over those.</summary>
    public long Scored { get; init; }

    /// <summary>Of the absolute errors.</summary>
    public double Error { get; init; }

    /// <summary>Of the absolute readings.</summary>
    public double Size { get; init; }

    /// <summary>Readings inside the 80% band.</summary>
    public long Covered { get; init; }

    public LiveAccuracy Sums =>
        new()
        {
            Scored = Scored,
            Error = Error,
            Size = Size,
            Covered = Covered,
        };

    public long Keeping { get; init; }

    /// <summary>Whether retention has left only its scores, and no content.</summary>
    public bool IsThinned => Keeping == 2;

    public bool IsScheduled => Cause.StartsWith(OnSchedule, StringComparison.Ordinal);

    public Forecast ToForecast(SeriesRow series) => Content.ToForecast(series, Origin);

    /// <summary>Whether a reading that it was made from has since been deleted, or lies in the future.</summary>
    public bool HasLostReadings(SeriesRow series) =>
        series.LastReading is null || MadeFrom(series) > series.LastReading;

    /// <summary>Whether its readings are too old to rely on, or gone, or all that it forecast is past.</summary>
    public bool IsStale(SeriesRow series, Instant now)
    {
        Instant readingsEnd = series.Setup.GridAt(MadeFrom(series))[1];
        Duration delay = series.Setup.Job.Delay;
        return HasLostReadings(series)
            || Ends <= now.ToUnixTimeSeconds()
            || now - readingsEnd > delay + SeriesSetup.StaleAfter
            || Instant.FromUnixTimeSeconds(Origin) - readingsEnd
                > delay + Duration.FromHours(Forecaster.StaleAfterHours);
    }

    private long MadeFrom(SeriesRow series)
    {
        if (LastReading is { } known)
            return known;
        long beforeOrigin = series.Setup.GridAt(Origin)[-1].ToUnixTimeSeconds();
        return IsScheduled ? Math.Min(beforeOrigin, series.LastReading ?? beforeOrigin) : beforeOrigin;
    }
}
