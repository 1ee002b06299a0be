using NodaTime;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;

namespace Wattcast.Tests.Service;

public sealed class RetentionTests : KeptSeries
{
    [Fact]
    public async Task Old_forecasts_are_thinned_to_their_scores_but_for_the_latest_and_one_a_day()
    {
        Now = Office.Grid[240];
        await Create(new() { Model = "profile", IssueAt = "09:00" });
        await Send(Office, 0, 240);
        for (int hour = 240; hour < 312; hour += 4)
            await Send(Office, hour, hour + 4);
        List<ForecastRow> before = await Issued();
        Now += Duration.FromDays(10);
        await Get<Thinner>().ThinAsync(Token);
        Assert.DoesNotContain(await Issued(), row => row.IsThinned);

        Now += Duration.FromDays(10);
        await Get<Thinner>().ThinAsync(Token);
        List<ForecastRow> after = await Issued();
        IEnumerable<long> oneADay = before
            .GroupBy(row => row.Origin / 86_400)
            .Select(day => day.MaxBy(row => (row.IsScheduled, row.Id)).Id);
        Assert.Equal(
            oneADay.Union([(await Latest()).Id]).Order(),
            after.Where(row => !row.IsThinned).Select(row => row.Id).Order()
        );
        Assert.Equal(before.Select(row => (row.Id, row.Error)), after.Select(row => (row.Id, row.Error)));
        Assert.Equal(312, await Get<ReadingStore>().CountIntervalsAsync(await Row()));

        // A correction, a training and a new forecast all pass over those that were thinned.
        await Send(Wattcast.Tests.Support.Generated.Changed(Office, (_, load) => load + 1), 250, 260);
        await Get<SeriesStore>().AskRetrainAsync((await Row()).Id);
        await Tend();
        Assert.Contains("its error over the last", (await Row()).TrainingNote);
    }
}
