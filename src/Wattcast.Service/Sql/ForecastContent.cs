using System.Text.Json;
using Wattcast.Evaluation;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>A forecast as it was issued. It is stored as JSON, so a field is never renamed.</summary>
/// <param name="Start">Of its first interval, in Unix seconds.</param>
/// <param name="Values">The median of each interval.</param>
/// <param name="Knots">[interval, level], at <see cref="Bands.Levels"/>.</param>
/// <param name="Notices">What was assumed or repaired.</param>
/// <param name="Reasons">For each local day; empty for a fallback.</param>
/// <param name="Members">The weight of each member of the model.</param>
/// <param name="ExpectedWape">The model's own record when it was issued.</param>
internal sealed record ForecastContent(
    long Start,
    float[] Values,
    float[] Knots,
    StoredNotice[] Notices,
    StoredReason[] Reasons,
    Dictionary<string, double> Members,
    double? ExpectedWape
)
{
    public static ForecastContent Of(Forecast forecast, Explanation? why) =>
        new(
            forecast.Grid[forecast.First].ToUnixTimeSeconds(),
            [.. forecast.Select(point => (float)point.Value)],
            [.. forecast.SelectMany(point => Bands.Levels.ToArray().Select(level => (float)point.Quantile(level)))],
            [.. forecast.Notices.Select(StoredNotice.Of)],
            [
                .. why?.Days.Select(day => new StoredReason(
                    day.Typical,
                    day.Weather,
                    day.Calendar,
                    [.. new BacktestOptions().Quantiles.Select(day.Day.Highest.Quantile)]
                ))
                    ?? [],
            ],
            why?.Members.ToDictionary() ?? [],
            forecast.TrackRecord?.Wape is { } wape && double.IsFinite(wape) ? wape : null
        );

    public static ForecastContent FromJson(string json) =>
        JsonSerializer.Deserialize<ForecastContent>(json, SeriesSettings.Json)!;

    public string ToJson() => JsonSerializer.Serialize(this, SeriesSettings.Json);

    /// <summary>On a grid whose interval 0 is its first.</summary>
    public Forecast ToForecast(SeriesRow series, long origin)
    {
        // Through decimal, so that 0.1 does not come back as 0.10000000149.
        static double Widened(float value) => Math.Abs(value) is > 1e-12f and < 1e20f ? (double)(decimal)value : value;
        TimeGrid grid = series.Settings.GridAt(Start);
        var bands = new Bands(Array.ConvertAll(Knots, Widened))
        {
            Paths = new([], grid.Step.TotalHours),
            Floor = Knots.Min() < 0 ? double.NegativeInfinity : 0,
        };
        return new Forecast(
            grid,
            grid.IndexOf(NodaTime.Instant.FromUnixTimeSeconds(origin)),
            0,
            Array.ConvertAll(Values, Widened),
            bands
        )
        {
            Series = series.Name,
            Unit = series.Settings.LoadUnit,
            Notices = [.. Notices.Select(notice => notice.ToNotice())],
        };
    }

    /// <summary>For the forecast that <see cref="ToForecast"/> gave; null for a fallback.</summary>
    public Explanation? Explain(Forecast forecast) =>
        Reasons is []
            ? null
            : new(
                [
                    .. ForecastDay
                        .Split(forecast)
                        .Zip(Reasons, (day, reason) =>
                            new ExplainedDay(day, reason.Typical, reason.Weather, reason.Calendar)
                        ),
                ],
                [.. Members.Select(member => (member.Key, member.Value))]
            );
}

/// <summary>The first release stored no code or values.</summary>
internal sealed record StoredNotice(
    int Kind,
    string Message,
    bool IsWarning,
    string Code = "",
    IReadOnlyDictionary<string, string>? Values = null
)
{
    public static StoredNotice Of(Notice notice) =>
        new((int)notice.Kind, notice.Message, notice.IsWarning, notice.Code, notice.Values);

    public Notice ToNotice() =>
        new((NoticeKind)Kind, Message, IsWarning) { Code = Code, Values = Values ?? new Dictionary<string, string>() };
}

/// <summary>The quantiles of the day's peak, at the default levels, are kept because they need the model's error paths.</summary>
internal sealed record StoredReason(double Typical, double Weather, double Calendar, double[] PeakQuantiles);
