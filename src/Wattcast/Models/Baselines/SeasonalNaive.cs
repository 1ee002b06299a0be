using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Baselines;

/// <summary>Repeats the last reading, or the same local time a day or a week before.</summary>
internal sealed class SeasonalNaive : Model
{
    private readonly int days;

    private SeasonalNaive(string name, int days)
    {
        Name = name;
        this.days = days;
    }

    public static SeasonalNaive Last { get; } = new("naive", 0);

    public static SeasonalNaive Yesterday { get; } = new("yesterday", 1);

    public static SeasonalNaive LastWeek { get; } = new("last-week", 7);

    public override string Name { get; }

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        if (history.Days < days - 0.5)
            task.Log.Add(
                new Notice(
                    NoticeKind.Fallback,
                    "less_than_a_week",
                    $"There is less than a week of readings, so {Name} repeats the first day where it must.",
                    [("model", Name)]
                )
            );
        return new SeasonalNaivePredictor(days, task.Steps);
    }
}

internal sealed class SeasonalNaivePredictor(int days, int steps) : Predictor
{
    public override Prediction Predict(History history)
    {
        var clean = CleanHistory.Recent(history);
        TimeGrid grid = history.Grid;
        int end = history.Count;
        return new([
            .. Enumerable
                .Range(end, steps)
                .Select(target =>
                    clean[days == 0 ? end - 1 : grid.AddDays(target, -LikeDays.NearestKnown(grid, end, target, days))]
                ),
        ]);
    }

    public static SeasonalNaivePredictor Load(State state) => new(state.Whole("days", 0, 7), state.Steps());

    internal override State Save() => new("seasonal-naive") { { "days", days }, { "steps", steps } };

    internal override int LookBack(TimeGrid grid) => Math.Max(1, days) * grid.StepsPerDay;
}
