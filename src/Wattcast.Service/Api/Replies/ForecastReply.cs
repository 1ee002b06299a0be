namespace Wattcast.Service.Api.Replies;

// The command line writes the same JSON, so Wattcast.Reports builds it. These types only describe it for OpenAPI.

/// <summary>An issued forecast, as a list shows it.</summary>
internal record ForecastHead
{
    public required long Id { get; init; }

    /// <summary>Whether it is the profile of recent days, and not the model's.</summary>
    public required bool Fallback { get; init; }

    public required bool Scheduled { get; init; }

    public required string Issued { get; init; }

    /// <summary>Whether only its scores were kept.</summary>
    public required bool Thinned { get; init; }

    public required string Model { get; init; }

    public required string Origin { get; init; }

    public required LiveScores Scores { get; init; }
}

internal sealed record ForecastPage
{
    /// <summary>Newest first.</summary>
    public required ForecastHead[] Forecasts { get; init; }

    /// <summary>Send it as before, for the next page. Null on the last.</summary>
    public required long? Next { get; init; }
}

/// <summary>A forecast as it was issued.</summary>
internal sealed record ForecastReply : ForecastHead
{
    /// <summary>Whether its readings are too old to rely on, as of the request.</summary>
    public required bool Stale { get; init; }

    public required string Series { get; init; }

    public required string Unit { get; init; }

    public required string Zone { get; init; }

    public required NoticeInfo[] Notices { get; init; }

    public required double? Limit { get; init; }

    public required MemberWeight[] Members { get; init; }

    public required DayReply[] Days { get; init; }

    public required PointReply[] Points { get; init; }
}

internal sealed record MemberWeight
{
    public required string Name { get; init; }

    public required double? Weight { get; init; }
}

/// <summary>One interval, which starts at its time.</summary>
internal record PointReply
{
    public required string Time { get; init; }

    /// <summary>The median.</summary>
    public required double Forecast { get; init; }

    public required double Q05 { get; init; }

    public required double Q10 { get; init; }

    public required double Q50 { get; init; }

    public required double Q90 { get; init; }

    public required double Q95 { get; init; }
}

/// <summary>A local day, or the part of it that is forecast.</summary>
internal sealed record DayReply
{
    public required string Date { get; init; }

    public required bool Whole { get; init; }

    /// <summary>The median of its highest reading.</summary>
    public required double? Peak { get; init; }

    public required double? PeakPower { get; init; }

    public required string PeakTime { get; init; }

    public required IReadOnlyDictionary<string, double?> PeakQuantiles { get; init; }

    /// <summary>From 0 to 1. Null without a limit.</summary>
    public required double? ChanceAboveLimit { get; init; }

    public required double? Energy { get; init; }

    public required IReadOnlyDictionary<string, double?> EnergyQuantiles { get; init; }

    public required HourChance[] PeakHours { get; init; }

    /// <summary>The highest point of the forecast's line.</summary>
    public required double? CurvePeak { get; init; }

    public required string CurvePeakTime { get; init; }

    /// <summary>Null for a fallback.</summary>
    public required WhyReply? Why { get; init; }
}

internal sealed record HourChance
{
    public required string Time { get; init; }

    /// <summary>That the day's highest reading starts in this hour.</summary>
    public required double Chance { get; init; }
}

/// <summary>The parts of a day's energy.</summary>
internal sealed record WhyReply
{
    public required double? Typical { get; init; }

    public required double? Weather { get; init; }

    public required double? Calendar { get; init; }

    public required double? Level { get; init; }
}
