using NodaTime;
using Wattcast.Models;
using Wattcast.Reports;
using Wattcast.Series;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Service;

public sealed class KeeperTests : KeptSeries
{
    [Fact]
    public async Task New_readings_bring_a_forecast_and_score_the_last_and_a_correction_scores_it_again()
    {
        await Create(new() { Model = "ridge" });
        Assert.Equal(0, await Send(Office, 0, 50 * 24));
        await Send(Office, 50 * 24, 51 * 24);
        List<ForecastRow> issued = await Issued();
        Assert.Equal([Seconds(51 * 24), Seconds(50 * 24)], issued.Select(row => row.Origin));
        double error = issued[1]
            .ToForecast(await Row())
            .Select((point, hour) => Math.Abs(point.Value - Office.Values[50 * 24 + hour]))
            .Sum();
        Assert.Equal(error, issued[1].Error, 6);

        await Send(Office.Changed((_, load) => load + 100), 50 * 24, 50 * 24 + 1);
        Assert.InRange((await Issued())[^1].Error - error, 90, 100.001);
    }

    [Fact]
    public async Task A_schedule_keeps_its_local_time_over_a_clock_change_and_falls_back_when_readings_are_stale()
    {
        Now = Office.Grid[62 * 24];
        await Create(new() { Model = "ridge", IssueAt = "09:00" });
        await Send(Office, 0, 62 * 24);
        for (int day = 0; day < 12; day++)
        {
            Now = Instant.FromUnixTimeSeconds((await Row()).NextIssue.Value) + Duration.FromMinutes(1);
            await Task.WhenAll(Tend(), Tend());
        }
        ForecastRow[] scheduled = [.. (await Issued()).Where(row => row.IsScheduled).Reverse()];
        Assert.Equal(
            Enumerable.Range(0, 12).Select(day => Generated.Local("2025-03-28T09:00").PlusDays(day)),
            scheduled.Select(row => Instant.FromUnixTimeSeconds(row.Origin).InZone(Office.Zone).LocalDateTime)
        );
        Assert.Equal([false, .. Enumerable.Repeat(true, 11)], scheduled.Select(row => row.IsFallback));
        Assert.InRange(scheduled[^1].ToForecast(await Row()).PercentOff(), 0, 3);
    }

    [Fact]
    public async Task When_training_fails_there_is_still_a_forecast_and_it_says_so()
    {
        await Create(new() { Model = "response" });
        await Send(Office, 0, 50 * 24);
        ForecastRow forecast = Assert.Single(await Issued());
        Assert.True(forecast.IsFallback);
        Assert.Contains("needs a price", forecast.Content.Notices[0].Message);
    }

    [Fact]
    public async Task A_new_series_gets_a_real_forecast_before_its_model_and_the_store_keeps_the_weights_once()
    {
        await Create(new());
        await Send(Office, 45 * 24, 50 * 24);
        List<ForecastRow> issued = await Issued();
        Assert.Equal(["auto", "pretrained"], issued.Select(row => row.Model));
        Assert.DoesNotContain(issued, row => row.IsFallback);
        Assert.InRange(issued[^1].ToForecast(await Row()).PercentOff(), 0, 15);

        await Get<ModelStore>().SaveAsync(await Row(), await Get<ModelStore>().FindAsync(await Row()));
        Assert.Equal(
            [Wattcast.Models.Pretrained.BaseWeights.Shipped.Hash],
            await Get<Database>().QueryAsync<string>("SELECT hash FROM base_weights")
        );
        Assert.InRange(
            Assert.Single(await Get<Database>().QueryAsync<long>("SELECT length(content) FROM models")),
            1,
            100_000
        );
    }

    [Fact]
    public async Task Drift_brings_a_training()
    {
        await Create(new() { Model = "elm:units=40,base=fixed" });
        await Send(Office, 0, 50 * 24);
        long? first = (await Row()).TrainedAt;
        await SendDays(Office, 50, 55);
        Assert.Equal(first, (await Row()).TrainedAt);
        await SendDays(Office.Changed((_, load) => 2 * load), 55, 58);
        Assert.True((await Row()).TrainedAt > first);
    }

    [Theory]
    [InlineData("naive", "ridge", "ridge")]
    [InlineData("ridge", "naive", "ridge")]
    public async Task Of_the_current_model_and_a_new_one_the_better_is_kept(string current, string fresh, string kept)
    {
        await Create(new() { Model = fresh });
        await Send(Office, 0, 50 * 24);
        Now += Duration.FromHours(1);
        SeriesRow row = await Row();
        LoadSeries load = await Get<SeriesReader>().LoadAsync(row, null, Token);
        await Get<ModelStore>().SaveAsync(row, new(Forecaster.Train(load, new("24h", current), Token), Now));
        Restart();
        await Get<SeriesStore>().AskRetrainAsync(row.Id);
        await Tend();
        Assert.Equal(kept, (await Get<ModelStore>().FindAsync(row)).Model.Name);
        Assert.Contains(kept == fresh ? "took over" : "was not used", (await Row()).TrainingNote);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Holidays_come_from_the_zone_unless_the_country_is_none(bool hasHolidays)
    {
        await Create(new() { Model = "ridge", Country = hasHolidays ? null : "none" });
        await Send(Office, 0, 50 * 24);
        Assert.Equal(hasHolidays, (await Get<ModelStore>().FindAsync(await Row())).Model.Inputs.Contains("holiday"));
        string[] told = [.. (await Issued())[0].ToForecast(await Row()).Notices.Select(Cures.Text)];
        Assert.Equal(hasHolidays, told.Any(text => text.Contains("Set the series' country")));
    }

    [Fact]
    public async Task New_settings_stop_the_first_training_and_get_a_model_of_their_own()
    {
        await StartEndlessTraining();
        await Create(new() { Model = "ridge" });
        await Tend();
        Assert.Equal("ridge", (await Get<ModelStore>().FindAsync(await Row())).Model.Name);
        Assert.False(Assert.Single(await Issued()).IsFallback);
    }

    [Fact]
    public async Task A_training_says_how_far_it_is()
    {
        // Progress comes in hundredths, so this one must not be quite endless.
        await StartEndlessTraining("lstm:steps=10000");
        for (int turn = 0; await Row() is not { TrainingProgress: > 0 and < 1 }; turn++)
        {
            Assert.True(turn < 600);
            await Task.Delay(100, Token);
        }
    }

    [Fact]
    public async Task Deleting_a_series_stops_its_training()
    {
        await StartEndlessTraining();
        await Get<SeriesStore>().DeleteAsync("site");
        await Drain();
        Assert.Equal(0, Get<WorkQueue>().Count);
    }

    [Fact]
    public async Task Work_that_began_with_other_settings_stores_nothing()
    {
        await Create(new() { Model = "profile" });
        SeriesRow old = await Row();
        FittedModel model = Forecaster.Train(Office, old.Setup.Job, Token);
        await Create(new() { Model = "ridge" });

        Assert.False(await Get<SeriesStore>().MarkTrainedAsync(old, new(Office.Count, "Trained.", model)));
        Assert.False(
            await Get<ForecastStore>().AddAsync(old, "readings/0", new(model.Forecast(Office), "profile", null, null))
        );
        await Get<ModelStore>().SaveAsync(old, new(model, Now));
        await Get<SeriesStore>().MarkHandledAsync(old, "Trouble.");
        SeriesRow row = await Row();
        Assert.Equal((null, null, null), (row.TrainedAt, row.TrainingNote, row.Trouble));
        Assert.Null(await Get<ModelStore>().FindAsync(old));
    }

    [Theory]
    [InlineData("global", 0)]
    [InlineData("auto", Model.MostUnpooled)]
    public async Task A_fleet_shares_one_model_which_is_trained_again_at_its_refit_time(string model, int others)
    {
        var settings = new SeriesSettings
        {
            Model = model,
            Horizon = "1d",
            Refit = "2d",
        };
        await Create(settings);
        for (int other = 0; other < others; other++)
        {
            Assert.Null(await Get<SharedModels>().FindAsync(await Row()));
            await AddOther(other, settings, readings: 1);
        }
        await Send(Office, 45 * 24, 50 * 24);
        Assert.Equal(model == "global", Assert.Single(await Issued()).IsFallback);
        Assert.Contains("10 days", (await Row()).TrainingNote);

        await Send(Office, 22 * 24, 45 * 24);
        await SendDays(Office, 50, 51);
        SeriesRow row = await Row();
        Assert.Contains("shares one model", row.TrainingNote);
        Assert.Null(await Get<ModelStore>().FindAsync(row));
        Assert.False((await Issued())[0].IsFallback);
        Assert.InRange((await Issued())[0].ToForecast(row).PercentOff(), 0, 15);
        Assert.Equal(1, (await Get<SharedModels>().FindAsync(row)).Training.Revision);
        await SendDays(Office, 51, 52);
        Assert.Equal(2, (await Get<SharedModels>().FindAsync(row)).Training.Revision);
    }
}
