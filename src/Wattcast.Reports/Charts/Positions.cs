using System.Globalization;
using System.Text.Json.Nodes;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Reports.Charts;

/// <summary>Where values lie along an axis: at local times, at numbers, or under labels.</summary>
internal sealed class Positions
{
    private readonly JsonArray values;

    private Positions(string axisType, JsonArray values) => (AxisType, this.values) = (axisType, values);

    public string AxisType { get; }

    public static Positions Numbers(IEnumerable<double> numbers) => new("linear", Plot.Numbers(numbers));

    public static Positions Labels(IEnumerable<string> labels) =>
        new("category", [.. labels.Select(label => (JsonNode)Plot.Name(label))]);

    public static Positions Times(IEnumerable<LocalDateTime> times) =>
        new("date", [.. times.Select(time => (JsonNode)Stamp(time))]);

    /// <summary>The starts of intervals, on the local clock.</summary>
    public static Positions Times(TimeGrid grid, IEnumerable<int> indexes) =>
        Times(indexes.Select(index => grid.Zoned(index).LocalDateTime));

    /// <summary>As text, since plotly would move a number into the reader's zone.</summary>
    public static string Stamp(LocalDateTime time) => time.ToString("uuuu-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public JsonNode ToJson() => values.DeepClone();
}
