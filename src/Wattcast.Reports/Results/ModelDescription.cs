using System.Text.Json.Nodes;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Reports.Results;

/// <summary>What a fitted model is, and what it needs.</summary>
internal static class ModelDescription
{
    public static string Sentence(FittedModel model)
    {
        string unit = model.Unit == LoadUnit.None ? "" : $" in {model.Unit}";
        string inputs = model.Inputs.Count == 0 ? "no inputs" : string.Join(", ", model.Inputs);
        string issued = model.Issue.At is { } at ? $", issued at {Words.Clock(at)}" : "";
        return $"{model.Name} forecasts {model.Horizon}{(model.Horizon == Horizon.Tomorrow ? "" : " ahead")}{issued}, "
            + $"{(model.HasQuantiles ? "with" : "without")} quantiles. "
            + $"It needs the last {TimeText.AtLeast(model.HistoryNeeded)} of readings{unit}, "
            + $"{TimeText.Length(model.Step)} apart "
            + $"on the clock of {model.Needs.Zone.Id}, and uses {inputs}. "
            + $"It has seen readings up to {TimeText.Short(model.SeenUntil.InZone(model.Needs.Zone))}.";
    }

    public static JsonObject Json(FittedModel model) =>
        new()
        {
            ["name"] = model.Name,
            ["series"] = model.Series,
            ["horizon"] = model.Horizon.ToString(),
            ["delay"] = TimeText.Length(model.Step * model.Delay),
            ["issue_at"] = model.Issue.At is { } at ? Words.Clock(at) : null,
            ["quantiles"] = model.HasQuantiles,
            ["step"] = TimeText.Length(model.Step),
            ["unit"] = model.Unit.Symbol,
            ["zone"] = model.Needs.Zone.Id,
            ["inputs"] = new JsonArray([.. model.Inputs.Select(input => (JsonNode)input)]),
            ["history_needed"] = TimeText.AtLeast(model.HistoryNeeded),
            ["seen_until"] = TimeText.Iso(model.SeenUntil.InZone(model.Needs.Zone).ToOffsetDateTime()),
        };
}
