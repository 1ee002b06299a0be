using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Alerts;
using Wattcast.Service.Sql;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cluster;

/// <summary>What the stores promise, on both databases.</summary>
public sealed class StorageContractTests(Servers servers) : IClassFixture<Servers>, IClock, IDisposable
{
    private static readonly Dictionary<string, IReadOnlyList<TimedValue>> NoInputs = [];
    private static readonly LoadSeries Office = Generated.Series(14);
    private static readonly FittedModel Profile = ModelCatalogue.Create("profile").Fit(Office, Horizon.Parse("24h"));

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-test-");
    private Database database;

    public static TheoryData<string> Kinds => ["sqlite", "postgres"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private SeriesStore Series => new(database, this);

    private ReadingStore Readings => new(database, this);

    private ForecastStore Forecasts => new(database, this);

    public Instant GetCurrentInstant() => Instant.FromUtc(2025, 6, 4, 6, 0);

    public void Dispose()
    {
        database?.Dispose();
        folder.Delete(recursive: true);
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Series_sort_by_their_bytes_and_say_when_work_waits(string kind)
    {
        await Open(kind);
        foreach (string name in new[] { "b", "a_1", "Z", "a-2" })
            Assert.True(await Series.PutAsync(name, new()));
        Assert.Equal(["Z", "a-2", "a_1", "b"], (await Series.PageAsync("", 10)).Select(row => row.Name));
        Assert.Empty(await Series.WaitingAsync(10));

        Assert.False(await Series.PutAsync("b", new() { IssueAt = "09:00" }));
        await Series.AskRetrainAsync((await Series.FindAsync("Z")).Id);
        Assert.True((await Series.FindAsync("Z")).RetrainAsked);
        Assert.Equal(["Z", "b"], (await Series.WaitingAsync(10)).Order(StringComparer.Ordinal));
        await Series.MarkHandledAsync(await Series.FindAsync("b"), null);
        await Series.MoveNextIssueAsync(await Series.FindAsync("b"), null);
        Assert.Null((await Series.FindAsync("b")).NextIssue);
        Assert.Equal(["Z"], await Series.WaitingAsync(10));
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Readings_count_only_what_changed_and_uploads_at_once_all_land(string kind)
    {
        SeriesRow row = await Open(kind, "site");
        Assert.Equal(
            1,
            (
                await Readings.AddAsync(
                    row,
                    new([], new Dictionary<string, IReadOnlyList<TimedValue>> { ["temperature"] = [new(0, -3.5)] }),
                    Token
                )
            ).Changed
        );
        Assert.Null((await Series.FindAsync("site")).ChangedFrom);

        // They overlap, and half go backwards, which would deadlock on the readings' own locks.
        Upload[] uploads =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(part => new Upload(
                    [
                        .. Enumerable
                            .Range(50 * part, 200)
                            .OrderBy(hour => part % 2 == 0 ? hour : -hour)
                            .Select(hour => new TimedValue(3600L * hour, 0.1 * hour)),
                    ],
                    NoInputs
                )),
        ];
        Assert.Equal(
            550,
            (await Task.WhenAll(uploads.Select(upload => Task.Run(() => Readings.AddAsync(row, upload, Token))))).Sum(
                stored => stored.Changed
            )
        );
        row = await Series.FindAsync("site");
        Assert.Equal((0, 549 * 3600), (row.ChangedFrom, row.LastReading));
        LoadSeries load = await Readings.LoadAsync(row);
        Assert.Equal(Enumerable.Range(0, 550).Select(hour => 0.1 * hour), load.Values.ToArray());
        Assert.Equal("temperature", Assert.Single(load.Inputs).Name);

        Assert.Equal(1, (await Readings.AddAsync(row, new([new(0, 0), new(3600, 7)], NoInputs), Token)).Changed);
        Assert.True(await Series.FindAsync("site") is { Revision: 1, RevisedFrom: 3600 });
        Assert.Equal(50, await Readings.DeleteAsync(row.Id, 500 * 3600, long.MaxValue));
        Assert.Equal(500, await Readings.CountIntervalsAsync(await Series.FindAsync("site")));
        await Assert.ThrowsAsync<ConflictException>(() => Series.PutAsync("site", new() { Step = "15m" }));
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Everything_else_comes_back_as_stored_and_goes_with_its_series(string kind)
    {
        await Fill(await Open(kind, "site"));
        await AssertFilled();
        await Series.DeleteAsync("site");
        foreach (
            string table in new[] { "readings", "models", "forecasts", "forecast_bodies", "parts", "jobs", "outbox" }
        )
            Assert.Equal([0], await database.QueryAsync<long>($"SELECT COUNT(*) FROM {table}"));
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Undoing_a_file_spares_what_has_changed_since(string kind)
    {
        SeriesRow row = await Open(kind, "site");
        static Upload Hours(params (int Hour, double Value)[] values)
        {
            TimedValue[] timed = [.. values.Select(one => new TimedValue(3600L * one.Hour, one.Value))];
            return new(timed, new Dictionary<string, IReadOnlyList<TimedValue>> { ["price"] = timed });
        }
        await Readings.AddAsync(row, Hours((0, 1), (1, 1), (4, 1)), Token);
        await Readings.AddAsync(
            row,
            Hours((0, 1), (1, 2), (2, 2), (3, 2), (5, 2), (6, 2), (7, 2)) with
            {
                CanBeUndone = true,
            },
            Token
        );
        await Readings.AddAsync(row, Hours((6, 3)), Token);
        var files = new LastFileStore(database, this);
        await files.RememberAsync(row.Id, new(Stamps: "end"));
        LastFile last = await files.FindAsync(row.Id);

        Assert.Equal(("end", 10), (last.Choices.Stamps, await files.UndoAsync(row, last.Token)));
        LoadSeries load = await Readings.LoadAsync(await Series.FindAsync("site"));
        double[] expected = [1, 1, double.NaN, double.NaN, 1, double.NaN, 3];
        Assert.Equal(expected, load.Values.ToArray());
        Assert.Equal(expected, load.Input("price").Values);
        await Assert.ThrowsAsync<ConflictException>(() => files.UndoAsync(row, last.Token));
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Nodes_that_find_and_send_together_send_each_event_once_and_in_order(string kind)
    {
        SeriesRow row = await Open(kind, "site");
        var events = new EventStore(database, new(["test"]), this);
        Task Together(Func<Task> work) => Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(work, Token)));
        await Together(() => events.RecordAsync(row, new([new("silent", true, "It is silent.")], Next: 5)));
        await Together(() => events.RecordAsync(row, new([new("silent", false, "It is back.")], Next: null)));
        Assert.Equal(2, (await new GaugeStore(database, this).ReadAsync()).Unsent);

        var channel = new ListChannel();
        using var courier = new Courier(events, [channel], NullLogger<Courier>.Instance);
        for (int round = 0; round < 3; round++)
            await Together(() => courier.SendDueAsync(channel, Token));
        Assert.Equal(["silent", "silent_ended"], channel.Types);
        Assert.Empty(await events.PageAsync(row.Id, onlyOpen: true, long.MaxValue, 10));
        Assert.Equal(2, (await events.PageAsync(null, onlyOpen: false, long.MaxValue, 10)).Count);
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task A_change_during_a_fleets_training_waits_for_the_next(string kind)
    {
        SeriesRow row = await Open(kind, "site");
        string fleet = row.Setup.FleetName;
        var fleets = new FleetStore(database, this);
        await Readings.AddAsync(row, new([new(0, 1), new(3600, 1)], NoInputs), Token);
        await fleets.MarkSampledAsync(fleet, ["site"]);
        Assert.Empty(await fleets.OutdatedAsync());
        await fleets.OfferInputsAsync(row, ["temperature"]);
        Assert.Equal([(fleet, 0)], await fleets.OutdatedAsync());

        FleetRow before = await fleets.FindAsync(fleet);
        await Readings.AddAsync(row, new([new(0, 2)], NoInputs), Token);
        await fleets.SaveAsync(fleet, before, 1, Profile, null);
        Assert.True(await fleets.FindAsync(fleet) is { UrgentChanges: 0, RoutineChanges: 1 });
        Assert.Empty(await fleets.OutdatedAsync());
        await Series.DeleteAsync("site");
        Assert.Equal(1, (await fleets.FindAsync(fleet)).UrgentChanges);
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task One_node_holds_a_lease_until_it_lets_go_or_stops_renewing(string kind)
    {
        await Open(kind);
        var clock = new Service.TestClock(GetCurrentInstant());
        Lease[] nodes = [.. Enumerable.Range(0, 4).Select(_ => new Lease("job", database, clock))];
        bool[] holds = await Task.WhenAll(nodes.Select(node => Task.Run(node.HoldAsync, Token)));
        Lease holder = Assert.Single(nodes.Where((_, index) => holds[index]));
        Lease other = nodes.First(node => node != holder);
        clock.Advance(Duration.FromSeconds(29));
        Assert.Equal((false, true), (await other.HoldAsync(), await holder.HoldAsync()));
        clock.Advance(Duration.FromSeconds(30));
        Assert.Equal((true, false), (await other.HoldAsync(), await holder.HoldAsync()));
        await other.ReleaseAsync();
        Assert.True(await holder.HoldAsync());
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Samples_keep_their_gaps_and_go_with_their_topic(string kind)
    {
        await Open(kind, "other");
        await Series.PutAsync("site", new() { Unit = "kW", Mqtt = new("meter", "W") });
        SeriesRow row = Assert.Single(await Series.WithMqttAsync());
        var samples = new SampleStore(database);
        await samples.SaveAsync(row, [new(10, null), new(20, 1.5), new(30, null), new(50, 2)], 0, "Trouble.");
        Assert.Equal([new(20, 1.5), new(30, null), new(50, 2)], await samples.AroundAsync(row.Id, 50, reach: 10));

        await Series.PutAsync("site", row.Settings with { Mqtt = new("another", "W") });
        await samples.SaveAsync(row, [new(60, 3)], 0, null);
        Assert.Empty(await samples.AroundAsync(row.Id, 0, reach: 0));
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Retention_is_on_in_a_new_store_and_remembers_a_choice(string kind)
    {
        SeriesRow row = await Open(kind, "site");
        foreach (string cause in new[] { "readings/1", "readings/2" })
            await Forecasts.AddAsync(row, cause, new(Profile.Forecast(Office), "profile", null, null));
        var retention = new RetentionStore(database, new Service.TestClock(GetCurrentInstant() + Duration.FromDays(9)));
        Assert.Equal(Retention.Usual, await retention.ReadAsync());
        await retention.SaveAsync(Retention.Parse("7d"));
        Assert.True(await retention.ThinSomeAsync((await retention.ReadAsync()).Span.Value));
        Assert.Equal([false, true], (await Forecasts.PageAsync(row.Id, long.MaxValue, 9)).Select(one => one.IsThinned));
    }

    [Fact]
    public async Task A_store_moves_whole_and_only_into_an_empty_database()
    {
        await Fill(await Open("sqlite", "site"));
        await Series.PutAsync("gone", new());
        await Series.DeleteAsync("gone");
        using Database source = database;
        PostgresDatabase target = await servers.NewStore();
        database = target;
        foreach ((string table, long rows) in await StoreMover.MoveAsync(source, target, Token))
        {
            Assert.Equal([rows], await source.QueryAsync<long>($"SELECT COUNT(*) FROM {table}"));
            Assert.Equal(
                await source.QueryAsync<string>(
                    "SELECT name FROM pragma_table_info(@table) ORDER BY cid",
                    new { table }
                ),
                await target.QueryAsync<string>(
                    "SELECT CAST(column_name AS TEXT) FROM information_schema.columns WHERE table_name = @table ORDER BY ordinal_position",
                    new { table }
                )
            );
        }
        await AssertFilled();
        await Series.PutAsync("new", new());
        Assert.Equal(3, (await Series.FindAsync("new")).Id);
        Assert.Contains(
            "has data already",
            (await Assert.ThrowsAsync<WattcastException>(() => StoreMover.MoveAsync(source, target, Token))).Message
        );
    }

    [Fact]
    public async Task Nodes_that_start_together_migrate_once()
    {
        string settings = await servers.NewDatabase();
        await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(async _ =>
                {
                    using var node = new PostgresDatabase(settings);
                    await node.PingAsync();
                })
        );
        database = new PostgresDatabase(settings);
        Assert.Equal(
            [1],
            await database.QueryAsync<long>("SELECT DISTINCT COUNT(*) FROM schemaversions GROUP BY scriptname")
        );
    }

    [Theory, MemberData(nameof(Kinds))]
    public async Task Old_weather_is_thinned_to_what_each_midnight_and_issue_time_knew(string kind)
    {
        await Open(kind);
        await Series.PutAsync("site", new() { IssueAt = "09:00" });
        SeriesRow row = await Series.FindAsync("site");
        var random = new Random(1);
        long Time(int hour) => Office.Grid[hour].ToUnixTimeSeconds();
        WeatherColumn Issue(int hour)
        {
            IEnumerable<int> hours = Enumerable.Range(hour + random.Next(3), random.Next(12, 60));
            return new(
                "temperature",
                Time(hour),
                new("temperature", [.. hours.Select(each => (Time(each), hour + each / 1000.0))])
            );
        }
        WeatherColumn[] issues = [.. Enumerable.Range(0, Office.Count).Select(Issue)];
        await Readings.AddAsync(row, new([], NoInputs) { Issued = issues }, Token);
        async Task<double[][]> KnownAtEachHour()
        {
            KnownInput input = (await new IssuedWeatherStore(database).AddToAsync(row, Office)).Input("temperature");
            double[][] known = [.. issues.Select(_ => new double[Office.Count + 70])];
            for (int hour = 0; hour < known.Length; hour++)
                input.Read(hour, 0, known[hour]);
            return known;
        }

        double[][] before = await KnownAtEachHour();
        var thinning = new WeatherThinning(database, Series, this);
        for (int turn = 0; await thinning.ThinSomeAsync(Duration.FromDays(3)); turn++)
            Assert.True(turn < 28);
        double[][] after = await KnownAtEachHour();

        for (int hour = 0; hour < Office.Count; hour++)
        {
            // A value's whole part is the hour of its issue.
            Assert.DoesNotContain(after[hour], value => value >= hour + 1);
            if (hour % 24 is 0 or 9 || hour >= 11 * 24)
                Assert.Equal(before[hour], after[hour]);
        }
        List<long> kept = await database.QueryAsync<long>("SELECT issued FROM issued_weather ORDER BY issued");
        Assert.Equal([Time(0), Time(9), Time(24), Time(33)], kept[..4]);
        Assert.Equal(20, kept.Count(issued => issued < Time(10 * 24)));
    }

    private async Task<SeriesRow> Open(string kind, string series = null)
    {
        database =
            kind == "sqlite"
                ? new SqliteDatabase(Path.Combine(folder.FullName, SqliteDatabase.FileName))
                : await servers.NewStore();
        database.Migrate();
        return series is not null && await Series.PutAsync(series, new()) ? await Series.FindAsync(series) : null;
    }

    private sealed class ListChannel : IChannel
    {
        public System.Collections.Concurrent.ConcurrentQueue<string> Types { get; } = [];

        public string Name => "test";

        public async Task<string> SendAsync(EventInfo info, CancellationToken cancellation)
        {
            await Task.Delay(10, cancellation);
            Types.Enqueue(info.Type);
            return null;
        }
    }

    private async Task Fill(SeriesRow row)
    {
        await Readings.AddAsync(row, new([new(Office.Grid[Office.Count].ToUnixTimeSeconds(), 2)], NoInputs), Token);
        await new ModelStore(database).SaveAsync(row, new(Profile, GetCurrentInstant()));
        Forecast forecast = Profile.Forecast(Office);
        Assert.Single(
            await Task.WhenAll(
                Enumerable
                    .Range(0, 4)
                    .Select(_ =>
                        Task.Run(() =>
                            Forecasts.AddAsync(
                                row,
                                "schedule/1",
                                new(forecast, "profile", Why: null, "There is no model.")
                            )
                        )
                    )
            ),
            isStored => isStored
        );
        var scores = new ScoreStore(database);
        ForecastRow affected = Assert.Single(await scores.AffectedAsync(row.Id, 0, long.MaxValue, after: null, 10));
        await scores.SaveAsync(
            [
                (
                    affected.Id,
                    new()
                    {
                        Scored = 4,
                        Error = 1,
                        Size = 8,
                        Covered = 3,
                    }
                ),
            ],
            until: 0
        );
        Assert.True(await Series.MarkTrainedAsync(row, new(0, "Nothing to train on.")));
        var part = new Parts(Duration.FromMinutes(15), Office.Grid, [new(Office.Grid[0].ToUnixTimeSeconds(), 1)]);
        Assert.Equal(new(0, 0, 1), await Readings.AddAsync(row, new([], NoInputs) { Parts = part }, Token));

        Wattcast.Files.WeatherColumn weather = new(
            "temperature",
            0,
            new("temperature", [(Office.Grid[5].ToUnixTimeSeconds(), 9)])
        );
        await Readings.AddAsync(row, new([], NoInputs) { Issued = [weather] }, Token);

        await new EventStore(database, new(["test"]), this).RecordAsync(
            await Series.FindAsync("site"),
            new([new("suspect", true, "Stuck.")], null)
        );

        var fleets = new FleetStore(database, this);
        await fleets.SaveAsync(row.Setup.FleetName, new(), 5, Profile, null);
        await fleets.SaveAsync(row.Setup.FleetName, new() { Revision = 1 }, 6, null, "It failed.");
        await fleets.SaveAsync(row.Setup.FleetName, new() { Revision = 1 }, 7, null, "It came late.");
        var jobs = new JobStore(database, this);
        await jobs.AddAsync("job", row.Id, "{}");
        await jobs.UpdateAsync("job", JobRow.Running, 0.25);
        await new KeyStore(database, this).CreateAsync("key", "Zähler", isReadOnly: true);
    }

    private async Task AssertFilled()
    {
        SeriesRow row = await Series.FindAsync("site");
        Assert.Equal(
            2,
            Assert.Single(await Readings.StreamAsync(row.Id, 0, long.MaxValue, Token).ToListAsync(Token)).Value
        );
        Assert.Equal(
            Profile.Forecast(Office).Numbers(),
            (await new ModelStore(database).FindAsync(row)).Model.Forecast(Office).Numbers()
        );
        Assert.True(Assert.Single(await Forecasts.OverlappingAsync(row.Id, 0, long.MaxValue, 10)).IsFallback);
        LiveAccuracy live = await new ScoreStore(database).AccuracyAsync(row.Id, 0);
        Assert.Equal((12.5, 75.0), (live.Wape, live.Coverage80));

        (var fleets, string fleet) = (new FleetStore(database, this), row.Setup.FleetName);
        Assert.True(await fleets.FindAsync(fleet) is { Revision: 2, Members: 6, Failure: "It failed." });
        Assert.Equal(("profile", 1), ((await fleets.ModelAsync(fleet)).Name, await fleets.CountAsync(fleet, 10)));
        Assert.Equal(["site"], await fleets.SampleAsync(fleet, 10));
        Assert.True(
            await new JobStore(database, this).ListAsync(row.Id)
                is [{ State: JobRow.Running, Progress: 0.25, Result: null }]
        );
        Assert.True(
            await new KeyStore(database, this).ListAsync() is [{ Name: "Zähler", IsReadOnly: true, RevokedAt: null }]
        );
        Assert.True(
            await new OverviewStore(database, this).PageAsync("SIT", 0, 10)
                is [{ Health: Health.Fallback, Wape: 12.5, Matches: 1, Troubled: 1 }]
        );
        Assert.Equal(["site"], await new OverviewStore(database, this).WithModelAsync("auto", 10));
        Assert.True((await new IssuedWeatherStore(database).AddToAsync(row, Office)).Input("temperature").IsIssued);
        Assert.NotNull(await Forecasts.ScheduledForAsync(row.Id, Office.Grid[Office.Count].ToUnixTimeSeconds()));
        Assert.Equal([("suspect", 1)], await new GaugeStore(database, this).OpenAlertsAsync());
        Assert.True(
            await new GaugeStore(database, this).ReadAsync() is { MeanWape: 12.5, Unsent: 1, ReadingAge: 6 * 3600 }
        );
        Assert.Equal(12.5, (await new ScoreStore(database).SpanAsync(row.Id, 0, long.MaxValue)).Wape);
        Assert.InRange(await database.SizeAsync(), 1, 100_000_000);
        Assert.Single(await Forecasts.LastOfEachDayAsync(row.Id, 0, long.MaxValue));
    }
}
