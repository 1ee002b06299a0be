using System.Security.Claims;
using Microsoft.AspNetCore.Html;
using NodaTime;
using Wattcast.Reports;
using Wattcast.Reports.Pages;
using Wattcast.Service.Hosting;

namespace Wattcast.Service.Web;

/// <summary>Small things that many pages show.</summary>
internal static class Show
{
    public static HtmlString WeatherCredit => new(Reports.Pages.WeatherCredit.Links.ToString());

    public static HtmlString Blocks(params IEnumerable<Block> blocks) => new(string.Concat(Block.ToHtml(blocks)));

    /// <param name="seconds">Unix time, if there is one.</param>
    /// <param name="zone">The site's.</param>
    public static string Time(long? seconds, DateTimeZone zone) =>
        seconds is { } known ? Time(Instant.FromUnixTimeSeconds(known).InZone(zone).LocalDateTime) : "-";

    public static string Time(LocalDateTime time) => $"{Words.Date(time.Date)}, {Words.Clock(time.TimeOfDay)}";

    public static bool CanWrite(this ClaimsPrincipal user) => user.IsInRole(Access.Writer);
}

/// <summary>A labelled text box.</summary>
/// <param name="Name">In the form.</param>
/// <param name="Label">Above it.</param>
/// <param name="Value">What it starts with.</param>
/// <param name="Hint">Below it.</param>
internal sealed record Field(string Name, string Label, string? Value, string? Hint = null)
{
    public bool IsRequired { get; init; }

    /// <summary>Whether it takes a list, an item on each line.</summary>
    public bool IsList { get; init; }

    /// <summary>Of the input, if it is not plain text.</summary>
    public string? Type { get; init; }

    /// <summary>What a box that takes a file offers to choose from.</summary>
    public string? FileTypes { get; init; }

    public IEnumerable<string> Suggestions { get; init; } = [];

    /// <summary>If there are any, nothing else can be given.</summary>
    public IReadOnlyList<(string Value, string Text)> Choices { get; init; } = [];
}
