using Wattcast.Preparation.Windows;

namespace Wattcast.Cli.Studies;

/// <summary>A catalogue model, under the name that a paper's table gives it.</summary>
internal sealed record Entrant(string Name, string Spec)
{
    public static Entrant Persistence { get; } = new("persistence", "naive");

    public static Entrant Auto { get; } = new("auto", "auto");

    public Entrant With(string options) =>
        this with
        {
            Spec = Spec + (Spec.Contains(':', StringComparison.Ordinal) ? "," : ":") + options,
        };
}

/// <summary>
/// The forecasts to score. Models that are given the same instance share the cleaning of each history.
/// </summary>
/// <param name="Origins">In rising order, how many hours are known at each forecast.</param>
/// <param name="Hours">The horizon.</param>
/// <param name="SkippedLeads">Hours at the start of it that are not scored.</param>
internal sealed record TestPoints(int[] Origins, int Hours, int SkippedLeads = 0)
{
    public int Leads => Hours - SkippedLeads;

    public int Count => Origins.Length * Leads;

    /// <summary>A forecast every hour, for as long as its horizon ends by <paramref name="end"/>.</summary>
    public static TestPoints Between(int first, int end, int hours) =>
        new([.. Enumerable.Range(first, Math.Max(0, end - hours - first + 1))], hours);

    /// <summary>Every so many origins. A stride that shares no factor with 24 visits each hour of the day.</summary>
    public TestPoints Every(int stride) =>
        this with
        {
            Origins = [.. Origins.Where((_, index) => index % stride == 0)],
        };

    /// <summary>Points are counted by origin, then by lead.</summary>
    public int Origin(int point) => Origins[point / Leads];

    public int Target(int point) => Origin(point) + SkippedLeads + point % Leads;
}

/// <summary>
/// One model, fitted once on the first <paramref name="FitUntil"/> hours and asked for some forecasts.
/// </summary>
internal sealed record Trial(Entrant Entrant, int FitUntil, TestPoints Points)
{
    public TargetMarks? Targets { get; init; }

    /// <summary>Added to the user's seed.</summary>
    public int Repeat { get; init; }
}
