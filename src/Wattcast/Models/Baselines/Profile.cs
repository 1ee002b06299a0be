using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Baselines;

/// <summary>The median of recent days at each time of day, with working days and days off apart.</summary>
internal sealed class Profile(int days = Profile.DefaultDays) : Model
{
    public const int DefaultDays = 28;

    public override string Name => "profile";

    internal override bool Uses(KnownInput input) => input.IsHoliday;

    protected internal override Predictor Train(History history, TrainingTask task) =>
        new ProfilePredictor(days, task.Steps);
}

internal sealed class ProfilePredictor(int days, int steps) : Predictor
{
    public override Prediction Predict(History history)
    {
        var clean = CleanHistory.Recent(history, days * history.Grid.StepsPerDay);
        var buffer = new double[days];
        return new([
            .. Enumerable
                .Range(history.Count, steps)
                .Select(target => Statistics.Median(LikeDays.Collect(clean, history.Count, target, buffer))),
        ]);
    }

    public static ProfilePredictor Load(State state) => new(state.Whole("days", 1, 366), state.Steps());

    internal override State Save() => new("profile") { { "days", days }, { "steps", steps } };
}
