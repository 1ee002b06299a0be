namespace Wattcast.Service.Api.Replies;

/// <summary>One model's test, as wattcast backtest gives it.</summary>
internal sealed record BacktestReply(
    string Series,
    string Model,
    string Unit,
    string Horizon,
    string From,
    string To,
    int Origins,
    IReadOnlyDictionary<string, double?> Scores,
    IReadOnlyDictionary<string, double?>? Limit,
    NoticeInfo[] Notices
);
