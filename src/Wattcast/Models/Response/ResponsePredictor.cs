using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Response;

/// <summary>A learned price response, and what its history showed of the effect of price.</summary>
internal sealed class ResponsePredictor(ResponseFunction function, PriceEffect effect, int steps, MeanPriceLoad? anchor)
    : Predictor
{
    public ResponseShape Shape => function.Design.Shape;

    public PriceEffect Effect => effect;

    public static ResponsePredictor Load(State state, Func<State, Predictor> load)
    {
        var effect = PriceEffect.Load(state.Part("effect"));
        return new(
            ResponseFunction.Load(state.Part("function")),
            effect,
            state.Steps(),
            state.Parts("anchor", load) is [_, ..] members ? new(effect, members) : null
        );
    }

    /// <summary>For trying many tariffs, of any length, after a history.</summary>
    public ResponseRollout Rollout(History history, int paths, int length)
    {
        if (anchor is null)
            return new(function, history, paths, length);
        double[] rolled = new ResponseRollout(function, history, 1, steps).Run([
            [.. Enumerable.Repeat(effect.Prices.Mean, steps)],
        ])[0];
        return new(function, history, paths, length)
        {
            Corrections = [.. anchor.Predict(history).Zip(rolled, (anchored, own) => anchored - own)],
        };
    }

    public override Prediction Predict(History history)
    {
        double[] prices = ResponseRows.FilledPrices(CleanHistory.Recent(history), steps)[^steps..];
        return new(Rollout(history, 1, steps).Run([prices])[0]);
    }

    internal override int LookBack(TimeGrid grid) =>
        Math.Max((anchor is null ? 1 : 7) * grid.StepsPerDay, ResponseRows.LookBack(Shape, grid));

    internal override State Save() =>
        new("response")
        {
            { "function", function.Save() },
            { "effect", effect.Save() },
            { "steps", steps },
            { "anchor", anchor?.Save() ?? [] },
        };
}
