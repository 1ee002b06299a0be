using NodaTime;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;
using static Wattcast.Service.Upkeep.Chore;

namespace Wattcast.Tests.Service;

public class UpkeepPlanTests
{
    private static readonly Instant Now = Instant.FromUtc(2025, 6, 4, 9, 1);

    private static SeriesState New => new(Row(trainedDaysAgo: null), Now) { IsNew = true, Intervals = 1000 };

    [Fact]
    public void A_series_with_no_change_needs_nothing() =>
        Assert.Empty(UpkeepPlan.For(new(Row(1, isChanged: false), Now) { HasModel = true }));

    [Fact]
    public void The_first_forecast_waits_for_its_model_unless_the_queue_is_full()
    {
        Assert.Equal([Train], UpkeepPlan.For(New));
        Assert.Empty(UpkeepPlan.For(New with { IsTraining = true }));
        Assert.Equal([TrainLater, IssueOnReadings, MarkHandled], UpkeepPlan.For(New with { IsQueueFull = true }));
    }

    [Fact]
    public void With_auto_the_first_forecast_waits_for_nothing()
    {
        SeriesState state = New with { Row = Row(trainedDaysAgo: null, model: "auto") };
        Assert.Equal([Train, IssueOnReadings, MarkHandled], UpkeepPlan.For(state));
        Assert.Equal(
            [TrainFleet, NoteSharing, IssueOnReadings, MarkHandled],
            UpkeepPlan.For(state with { Fleet = new() })
        );
    }

    [Fact]
    public void An_issue_time_does_not_wait() =>
        Assert.Equal(
            [Train, IssueOnSchedule, MoveSchedule],
            UpkeepPlan.For(New with { Row = Row(trainedDaysAgo: null, isDue: true), IsTraining = true })
        );

    [Fact]
    public void Less_than_a_day_is_neither_trained_on_nor_forecast() =>
        Assert.Equal([RefuseForecast], UpkeepPlan.For(New with { HasADay = false }));

    [Theory]
    [InlineData(2, 1000, 10, false)]
    [InlineData(30, 1000, 10, true)]
    [InlineData(2, 1500, 10, true)]
    [InlineData(2, 1000, 16, true)]
    [InlineData(0, 1000, 16, false)]
    public void Age_growth_and_drift_call_for_training(int daysAgo, int intervals, double wape, bool trains)
    {
        var state = new SeriesState(Row(daysAgo), Now)
        {
            HasModel = true,
            Intervals = intervals,
            Recent = new()
            {
                Scored = 72,
                Error = wape,
                Size = 100,
            },
            ExpectedWape = 10,
        };
        Assert.Equal(
            trains ? [Train, IssueOnReadings, MarkHandled] : [IssueOnReadings, MarkHandled],
            UpkeepPlan.For(state)
        );
    }

    [Fact]
    public void A_series_of_a_fleet_waits_for_its_first_model_and_never_trains_its_own()
    {
        SeriesState state = New with { Fleet = new() };
        Assert.Equal([TrainFleet], UpkeepPlan.For(state));
        Assert.Equal([NoteSharing, IssueOnReadings, MarkHandled], UpkeepPlan.For(state with { Intervals = 48 }));
    }

    private static SeriesRow Row(
        int? trainedDaysAgo,
        bool isChanged = true,
        bool isDue = false,
        string model = "ridge"
    ) =>
        new()
        {
            SettingsJson = new SeriesSettings { IssueAt = "09:00", Model = model }.ToJson(),
            Version = isChanged ? 1 : 0,
            NextIssue = Instant.FromUtc(2025, 6, isDue ? 4 : 5, 9, 0).ToUnixTimeSeconds(),
            TrainedAt = Now.ToUnixTimeSeconds() - trainedDaysAgo * 86_400,
            TrainedOn = 1000,
        };
}
