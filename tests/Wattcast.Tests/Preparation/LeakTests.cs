using Wattcast.Models;
using Wattcast.Models.Arima;
using Wattcast.Models.Windows;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

/// <summary>A training example must not see its target through a gap that was filled from later readings.</summary>
public class LeakTests
{
    // A short gap is bridged to the reading after it. A long one in the first week is copied from a week later.
    public static TheoryData<int, int, int> GapsAndOrigins =>
        new()
        {
            { 400, 402, 402 },
            { 400, 402, 401 },
            { 100, 130, 260 },
        };

    private static History WithGap(int start, int end, int origin, double laterFactor)
    {
        double Reading(int index, double load) => index >= origin ? laterFactor * load : load;
        return Generated
            .Series(30)
            .Changed((index, load) => index >= start && index < end ? double.NaN : Reading(index, load))
            .Whole();
    }

    [Theory]
    [MemberData(nameof(GapsAndOrigins))]
    public void A_row_of_features_is_the_one_that_a_forecast_at_its_origin_would_get(int start, int end, int origin)
    {
        History history = WithGap(start, end, origin, laterFactor: 1.2);
        var features = FeatureSet.For(history, 24);
        FeatureTable training = features.Build(CleanHistory.Whole(history), [OriginLeads.All(origin, 24)]);
        Assert.Equal(features.Ahead(history.Earlier(origin)).Values, training.Values);
    }

    [Theory]
    [MemberData(nameof(GapsAndOrigins))]
    public void No_window_up_to_an_origin_changes_with_the_readings_after_it(int start, int end, int origin)
    {
        var task = new TrainingTask(Horizon.Hours(6), 6, new FitOptions(), TestContext.Current.CancellationToken);
        var examples = WindowExamples.From(new WindowOptions { Window = 168 }, WithGap(start, end, origin, 1), task);
        float[] Input(double laterFactor, int windowEnd)
        {
            var clean = CleanHistory.Whole(WithGap(start, end, origin, laterFactor));
            var input = new float[examples.Layout.InputSize];
            new WindowReader(examples.Layout, clean).ReadInput(windowEnd, input);
            return input;
        }

        Assert.NotEqual(Input(1, origin), Input(1.2, origin));
        Assert.Contains(500, examples.Ends);
        Assert.All(examples.Ends.Where(windowEnd => windowEnd <= origin), windowEnd =>
            Assert.Equal(Input(1, windowEnd), Input(1.2, windowEnd))
        );
    }

    [Fact]
    public void Arima_is_not_scored_on_the_reading_that_a_bridged_gap_leads_up_to()
    {
        var load = new ClockedLoad(CleanHistory.Whole(WithGap(400, 402, 402, 1)), 0);
        Assert.Equal([true, false, false, false, true], load.Trusted[399..404]);
    }
}
