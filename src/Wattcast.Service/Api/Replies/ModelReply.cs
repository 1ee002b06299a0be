namespace Wattcast.Service.Api.Replies;

// The command line writes the same JSON, so Wattcast.Reports builds it. These types only describe it for OpenAPI.

internal sealed record ModelReply
{
    /// <summary>Null until one is trained.</summary>
    public required ModelFacts? Model { get; init; }

    public required string? Trained { get; init; }

    public required bool RetrainAsked { get; init; }

    /// <summary>How it ended.</summary>
    public required string? LastTraining { get; init; }
}

internal sealed record ModelFacts
{
    public required string Name { get; init; }

    public required string Series { get; init; }

    public required string Horizon { get; init; }

    public required string Delay { get; init; }

    public required string? IssueAt { get; init; }

    public required bool Quantiles { get; init; }

    public required string Step { get; init; }

    public required string Unit { get; init; }

    public required string Zone { get; init; }

    public required string[] Inputs { get; init; }

    public required string HistoryNeeded { get; init; }

    public required string SeenUntil { get; init; }
}
