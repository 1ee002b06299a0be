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
/// <param name="PeakQuantiles">
/// Of the whole forecast's peak, if it has no whole day. The first release stored none.
/// </param>
internal sealed record ForecastContent(
    long Start,
    float[] Values,
    float[] Knots,
    StoredNotice[] Notices,
    StoredReason[] Reasons,
    Dictionary<string, double> Members,
    double? ExpectedWape,
    double[]? PeakQuantiles = null
)
{
    private static readonly double[] PeakLevels = [0.05, 0.1, 0.5, 0.9, 0.95];

    public static ForecastContent Of(Forecast forecast, Explanation? why)
    {
        static double[] Peak(ForecastDay span) => [.. PeakLevels.Select(span.Highest.Quantile)];
        bool hasWholeDay = ForecastDay.Split(forecast).Any(day => day.IsWhole);
        return new(
            forecast.Grid[forecast.First].ToUnixTimeSeconds(),
            [.. forecast.Select(point => (float)point.Value)],
            [.. forecast.SelectMany(point => Bands.Levels.ToArray().Select(level => (float)point.Quantile(level)))],
            [.. forecast.Notices.Select(SettingCures.Add).Select(StoredNotice.Of)],
            [
                .. (why?.Days ?? []).Select(day => new StoredReason(
                    day.Typical,
                    day.Weather,
                    day.Calendar,
                    Peak(day.Day)
                )),
            ],
            why?.Members.ToDictionary() ?? [],
            forecast.TrackRecord?.Wape is { } wape && double.IsFinite(wape) ? wape : null,
            hasWholeDay || why is null ? null : Peak(new(forecast, 0, forecast.Count))
        );
    }

    /// <summary>Through decimal, so that 0.1 does not come back as 0.10000000149.</summary>
    public static double Widened(float value) =>
        Math.Abs(value) is > 1e-12f and < 1e20f ? (double)(decimal)value : value;

    public static ForecastContent FromJson(string json) =>
        JsonSerializer.Deserialize<ForecastContent>(json, SeriesSettings.Json)!;

    public string ToJson() => JsonSerializer.Serialize(this, SeriesSettings.Json);

    /// <summary>On a grid whose interval 0 is its first.</summary>
    public Forecast ToForecast(SeriesRow series, long origin)
    {
        TimeGrid grid = series.Setup.GridAt(Start);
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
            Unit = series.Setup.Unit,
            Notices = [.. Notices.Select(notice => notice.ToNotice())],
        };
    }

    /// <summary>
    /// A quantile of the peak of a day, or of all, of the forecast that <see cref="ToForecast"/> gave. It is the one
    /// that was issued where that was stored, since the model's error paths are not.
    /// </summary>
    public double PeakQuantile(ForecastDay span, double level)
    {
        int day = ForecastDay.Split(span.Forecast).ToList().IndexOf(span);
        double[]? issued = day < 0 ? PeakQuantiles : Reasons.ElementAtOrDefault(day)?.PeakQuantiles;
        int place = Array.IndexOf(PeakLevels, level);
        return issued is not null && place >= 0 ? issued[place] : span.Highest.Quantile(level);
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
    IReadOnlyDictionary<string, string>? Values = null,
    string? Cure = null
)
{
    public static StoredNotice Of(Notice notice) =>
        new((int)notice.Kind, notice.Message, notice.IsWarning, notice.Code, notice.Values, notice.Cure);

    public Notice ToNotice() =>
        new((NoticeKind)Kind, Message, IsWarning)
        {
            Code = Code,
            Cure = Cure,
            Values = Values ?? new Dictionary<string, string>(),
        };
}

/// <summary>The quantiles of the day's peak are kept because they need the model's error paths.</summary>
internal sealed record StoredReason(double Typical, double Weather, double Calendar, double[] PeakQuantiles);
