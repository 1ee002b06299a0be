using NodaTime;

namespace Wattcast.Series;

/// <summary>How far ahead to forecast: elapsed time, local days, or the next local day.</summary>
public sealed record Horizon
{
    // Two weeks of minutes, and two years of days.
    internal const int MaxSteps = 20_160;
    internal const int MaxDays = 732;

    private readonly Kind kind;
    private readonly Duration length;

    private Horizon(Kind kind, Duration length)
    {
        if (length < Duration.FromMinutes(1) || length > Duration.FromDays(MaxDays))
            throw new OptionException(
                $"A horizon of {TimeText.Length(length)} is not possible. Give one from 1m to {MaxDays}d, such as 48h."
            );
        this.kind = kind;
        this.length = length;
    }

    private enum Kind
    {
        Elapsed,
        LocalDays,
        Tomorrow,
        RestOfPeriod,
    }

    /// <summary>The whole local day after the one on which the forecast is issued.</summary>
    public static Horizon Tomorrow { get; } = new(Kind.Tomorrow, Duration.FromDays(2));

    internal bool EndsWithPeriod => kind == Kind.RestOfPeriod;

    private CalendarPeriod Period { get; init; }

    /// <summary>Minutes of elapsed time.</summary>
    public static Horizon Minutes(int minutes) => new(Kind.Elapsed, Duration.FromMinutes(minutes));

    /// <summary>Hours of elapsed time.</summary>
    public static Horizon Hours(int hours) => new(Kind.Elapsed, Duration.FromHours(hours));

    /// <summary>Local days, which may have 23 or 25 hours.</summary>
    public static Horizon Days(int days) => new(Kind.LocalDays, Duration.FromDays(days));

    /// <summary>Reads "15m", "48h", "7d" or "tomorrow".</summary>
    /// <exception cref="OptionException">It is none of these, or out of range.</exception>
    public static Horizon Parse(string text)
    {
        if (text.Trim().Equals("tomorrow", StringComparison.OrdinalIgnoreCase))
            return Tomorrow;
        Duration length = TimeText.ParseLength(text)
            ?? throw new OptionException($"\"{text}\" is not a horizon. Write it like 15m, 48h, 7d or tomorrow.");
        return new(
            text.TrimEnd().EndsWith("d", StringComparison.OrdinalIgnoreCase) ? Kind.LocalDays : Kind.Elapsed,
            length
        );
    }

    /// <summary>To the end of the local period in which the forecast is issued. No model is saved with it.</summary>
    internal static Horizon RestOf(CalendarPeriod period) =>
        new(Kind.RestOfPeriod, Duration.FromDays(period.MostDays())) { Period = period };

    /// <summary>
    /// As elapsed time from one origin, so that a model for that alone looks no further than it must.
    /// </summary>
    internal Horizon From(TimeGrid grid, int origin) =>
        new(Kind.Elapsed, grid.Step * (Intervals(grid, origin).End - origin));

    /// <summary>
    /// The intervals, from First up to but not including End, of a forecast issued as interval
    /// <paramref name="origin"/> starts.
    /// </summary>
    internal (int First, int End) Intervals(TimeGrid grid, int origin)
    {
        LocalDateTime now = grid.Zoned(origin).LocalDateTime;
        return kind switch
        {
            Kind.Elapsed => (origin, origin + StepsFor(grid, length)),
            Kind.LocalDays => (origin, grid.IsDaily ? origin + length.Days : grid.IndexFrom(now.PlusDays(length.Days))),
            Kind.RestOfPeriod => (origin, grid.IndexFrom(Period.After(now.Date).AtMidnight())),
            _ => (grid.IndexFrom(now.Date.PlusDays(1).AtMidnight()), grid.IndexFrom(now.Date.PlusDays(2).AtMidnight())),
        };
    }

    /// <summary>The most intervals from the last reading to the end of this horizon, whenever it is issued.</summary>
    internal int MostSteps(TimeGrid grid, int delaySteps)
    {
        bool mayGainAnHour = kind != Kind.Elapsed && !grid.FollowsClock && grid.Zone.MinOffset != grid.Zone.MaxOffset;
        int steps = delaySteps + StepsFor(grid, length + Duration.FromHours(mayGainAnHour ? 1 : 0));
        return steps <= MaxSteps
            ? steps
            : throw new OptionException(
                FormattableString.Invariant($"A horizon of {this} is {steps:N0} steps of {TimeText.Length(grid.Step)} ")
                    + FormattableString.Invariant($"past the last reading, and the limit is {MaxSteps:N0}. ")
                    + "Shorten it, or resample with --step."
            );
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        kind switch
        {
            Kind.Tomorrow => "tomorrow",
            Kind.RestOfPeriod => $"the rest of the {Period.Noun()}",
            Kind.Elapsed when length.TotalHours % 24 == 0 => FormattableString.Invariant($"{length.TotalHours}h"),
            _ => TimeText.Length(length),
        };

    private static int StepsFor(TimeGrid grid, Duration length) => (int)Math.Ceiling(length / grid.Step);
}
