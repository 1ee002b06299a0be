using System.Text.Json.Nodes;
using NodaTime;
using Wattcast.Reports.Pages;

namespace Wattcast.Reports.Charts;

/// <param name="Title">With the unit.</param>
internal sealed record Axis(string Title = "")
{
    public bool FromZero { get; init; }

    public bool Logarithmic { get; init; }

    /// <summary>The distance between ticks on an axis of numbers.</summary>
    public double? TickEvery { get; init; }

    public JsonObject ToJson(string type) =>
        new()
        {
            ["title"] = new JsonObject { ["text"] = Plot.Text(Title) },
            ["type"] = Logarithmic ? "log" : type,
            ["rangemode"] = FromZero ? "tozero" : "normal",
            ["dtick"] = TickEvery ?? (Logarithmic ? 1 : null),
        };
}

/// <summary>
/// A figure as JSON data, which <see cref="Asset.Script"/> draws and styles. The first trace sets the kind of the x
/// axis.
/// </summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Trace> Traces) : Block
{
    /// <summary>How to read it.</summary>
    public string? Caption { get; init; }

    /// <summary>On the right.</summary>
    public Axis? Y2 { get; init; }

    /// <summary>The span of a time axis that shows at first. Zooming out shows the rest.</summary>
    public (LocalDateTime From, LocalDateTime To)? Window { get; init; }

    /// <summary>Whether bars lie on one another, upwards or downwards by their sign.</summary>
    public bool IsStacked { get; init; }

    public override Html ToHtml() =>
        Html.Of(
            $"""
            <figure class="chart"><h3>{Title}</h3><div class="drawing" role="group" aria-label="{Title}"></div>
            {Html.Data(ToJson())}{Html.Paragraph("caption", Caption)}</figure>
            """
        );

    private JsonObject ToJson()
    {
        var layout = new JsonObject
        {
            ["xaxis"] = X.ToJson(Traces.Count == 0 ? "linear" : Traces[0].XAxisType),
            ["yaxis"] = Y.ToJson(Traces is [HeatMap map, ..] ? map.Y.AxisType : "linear"),
            ["showlegend"] = Traces.Count(trace => trace.InLegend) > 1,
            ["barmode"] =
                IsStacked ? "relative"
                : Traces.Any(trace => trace is Histogram) ? "overlay"
                : "group",
            ["hovermode"] = Traces.All(trace => trace is Line or Band or Bars or Histogram) ? "x unified" : "closest",
        };
        if (Traces.Count > 1 && Traces.All(trace => trace is Violin))
            layout["xaxis"]!["showticklabels"] = false;
        if (Window is var (from, to))
            layout["xaxis"]!["range"] = new JsonArray(Positions.Stamp(from), Positions.Stamp(to));
        if (Y2 is not null)
            layout["yaxis2"] = Y2.ToJson("linear");
        return new() { ["data"] = new JsonArray([.. Traces.SelectMany(Describe)]), ["layout"] = layout };
    }

    private static IEnumerable<JsonNode> Describe(Trace trace, int index)
    {
        foreach (JsonObject part in trace.ToJson(trace.Colour ?? Colour.At(index)))
        {
            (part["name"], part["legendgroup"], part["yaxis"]) = (
                Plot.Name(trace.Name),
                index,
                trace.OnSecondAxis ? "y2" : "y"
            );
            part.TryAdd("showlegend", trace.InLegend);
            yield return part;
        }
    }
}
