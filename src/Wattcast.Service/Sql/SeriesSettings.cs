using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;
using Wattcast.Catalogue;
using Wattcast.Files;
using Wattcast.Fleets;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>How a series is forecast. Each value is written as the command line's option of the same name is.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SeriesSettings
{
    private static readonly LocalTimePattern ClockPattern = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    public static JsonSerializerOptions Json { get; } =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true };

    /// <summary>Where the site is, such as Europe/Berlin.</summary>
    public string Zone { get; init; } = "UTC";

    /// <summary>The length of an interval, from 1m to 1d.</summary>
    public string Step { get; init; } = "1h";

    /// <summary>Such as 48h, 7d or tomorrow.</summary>
    public string Horizon { get; init; } = "48h";

    /// <summary>A model of the catalogue, with any options.</summary>
    public string Model { get; init; } = "auto";

    /// <summary>Such as kW or kWh.</summary>
    public string? Unit { get; init; }

    /// <summary>The local time of a daily forecast, such as 09:00.</summary>
    public string? IssueAt { get; init; }

    /// <summary>For public holidays, such as DE-BY.</summary>
    public string? Country { get; init; }

    /// <summary>LAT,LON, for weather from Open-Meteo.</summary>
    public string? Location { get; init; }

    /// <summary>How often the model is trained again, or never.</summary>
    public string Refit { get; init; } = "30d";

    internal DateTimeZone SiteZone => Zones.Find(Zone);

    internal Duration StepLength =>
        TimeText.ParseLength(Step) is { TotalMinutes: >= 1 } step && TimeGrid.SecondsPerDay % step.TotalSeconds == 0
            ? step
            : throw Wrong("step", Step, "a length that divides a day, such as 15m, 1h or 1d");

    internal Horizon Reach => Series.Horizon.Parse(Horizon);

    internal LoadUnit LoadUnit => Unit is null ? LoadUnit.None : LoadUnit.Parse(Unit);

    internal LocalTime? IssueTime =>
        IssueAt is null ? null
        : ClockPattern.Parse(IssueAt) is { Success: true } time ? time.Value
        : throw Wrong("issue_at", IssueAt, "a time such as 09:00");

    internal Location? Place =>
        Location is null
            ? null
            : Files.Location.Parse(Location)
                ?? throw Wrong("location", Location, "latitude and longitude, such as 52.52,13.41");

    internal Duration? RefitEvery =>
        Refit == "never" ? null
        : TimeText.ParseLength(Refit) is { TotalHours: >= 1 } every ? every
        : throw Wrong("refit", Refit, "never, or 1h or more");

    /// <summary>What a model depends on. One that was trained for another recipe is not used.</summary>
    internal string Recipe => (this with { Refit = "" }).ToJson();

    /// <summary>Series that have the same one can share a model. Null if its model is never shared.</summary>
    internal string? FleetName =>
        Fleet.Shares(ModelCatalogue.Create(Model), int.MaxValue)
            ? $"{Model}/{TimeText.Length(StepLength)}/{Reach}/{(IssueTime is { } time ? ClockPattern.Format(time) : "any")}"
            : null;

    public static SeriesSettings FromJson(string json) => JsonSerializer.Deserialize<SeriesSettings>(json, Json)!;

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    /// <exception cref="OptionException">A value is wrong.</exception>
    public void Validate()
    {
        _ = (
            LoadUnit,
            Place,
            RefitEvery,
            ModelCatalogue.Create(Model),
            Country is null ? null : Countries.Find(Country)
        );
        new IssueRule(0, IssueTime).MostSteps(Reach, GridAt(0));
    }

    /// <summary>The grid on which an interval starts at this time, in Unix seconds. Steps of over an hour keep to the local clock.</summary>
    public TimeGrid GridAt(long time) =>
        new(Instant.FromUnixTimeSeconds(time), StepLength, SiteZone, followsClock: StepLength.TotalHours > 1);

    /// <summary>The first issue time after this moment; null without a schedule. A time that clocks skip moves forward.</summary>
    public Instant? NextIssue(Instant after) =>
        IssueTime is not { } time
            ? null
            : Enumerable
                .Range(0, 3)
                .Select(days => SiteZone.AtLeniently(after.InZone(SiteZone).Date.PlusDays(days) + time).ToInstant())
                .First(issue => issue > after);

    private static OptionException Wrong(string field, string text, string wanted) =>
        new($"{field} cannot be \"{text}\". Give {wanted}.");
}
