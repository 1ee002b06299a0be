using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

public class CleanOnceTests
{
    [Fact]
    public void Fitting_and_then_forecasting_clean_the_whole_series_once()
    {
        var model = new Witness();
        model.Forecast(Generated.Series(200));
        Assert.Equal(2, model.Seen.Count);
        Assert.True(model.Seen[0].Filled.Overlaps(model.Seen[1].Filled));
    }

    [Fact]
    public void A_view_with_fewer_inputs_is_not_cleaned_again()
    {
        History history = Generated.Series(200).WithPrices().Whole().Earlier(3000);
        Assert.True(CleanHistory.Whole(history).Filled.Overlaps(CleanHistory.Whole(history.WithInputs([])).Filled));
    }

    /// <summary>Keeps the cleaned series that training and predicting were each given.</summary>
    private sealed class Witness : Model
    {
        public override string Name => "witness";

        public List<CleanHistory> Seen { get; } = [];

        protected internal override Predictor Train(History history, TrainingTask task)
        {
            Seen.Add(CleanHistory.Whole(history));
            return new WitnessPredictor(Seen, task.Steps);
        }
    }

    private sealed class WitnessPredictor(List<CleanHistory> seen, int steps) : Predictor
    {
        public override Prediction Predict(History history)
        {
            seen.Add(CleanHistory.Whole(history));
            return new(new double[steps]);
        }
    }
}
