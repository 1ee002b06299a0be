using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Arima;

/// <summary>Filters the recent load with fixed coefficients, so new readings need no fit and leave no state.</summary>
internal sealed class ArimaPredictor(ArimaProcess process, int steps) : Predictor
{
    // Seasonal moving averages forget slowly, so the filter runs over several times their lag.
    private const int LookBacksFiltered = 4;

    public static ArimaPredictor Load(State state) => new(ArimaProcess.Load(state.Part("process")), state.Steps());

    public override Prediction Predict(History history)
    {
        var clean = CleanHistory.Recent(history, LookBacksFiltered * process.LookBack);
        // A day to spare, since the clock may have gone back.
        var load = new ClockedLoad(
            clean,
            Math.Min(clean.First, clean.End - Differencing.Lost(process.Orders) - history.Grid.StepsPerDay)
        );
        int[] places = [.. Enumerable.Range(history.Count, steps).Select(load.Place)];
        int known = load.Values.Length;
        double[] ahead = process.Forecast(load.Values, Math.Max(0, places.Max() + 1 - known));
        return new([.. places.Select(place => place < known ? load.Values[place] : ahead[place - known])]);
    }

    internal override int LookBack(TimeGrid grid) => Math.Max(grid.StepsPerDay, process.LookBack);

    internal override State Save() => new("arima") { { "process", process.Save() }, { "steps", steps } };
}
