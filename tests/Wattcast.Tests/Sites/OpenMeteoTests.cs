using CsCheck;
using NodaTime;
using Wattcast.Files;
using Wattcast.Reports.Pages;
using Wattcast.Reports.Results;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

public sealed class OpenMeteoTests : IDisposable
{
    private const string Key = "made-up-key";
    private const string Minutely = "Minutely API request limit exceeded.";
    private static readonly LoadSeries Load = Generated.Series(200);
    private static readonly LoadSeries Short = Generated.Series(30);
    private static readonly Location Equator = new(0.5, -0.12);

    private readonly OpenMeteoStandIn server = new();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Tool tool = new();

    private string[] Asked => [.. server.Requests.Select(request => request.Api)];

    [Fact]
    public void The_archive_and_the_forecast_join_and_are_cached_without_the_key()
    {
        LoadSeries load = Fetch(Load, Service(Key));
        Assert.Equal(["temperature", "irradiance", "wind_speed", "humidity", "cloud_cover"], Names(load));
        KnownInput temperature = load.Input("temperature").AsOf(Load.Count);
        KnownInput irradiance = load.Input("irradiance").AsOf(Load.Count);
        Assert.All(Enumerable.Range(0, Load.Count), index =>
            Assert.Equal((index % 24, (index + 1) % 24), (temperature.Own[index], irradiance.Own[index]))
        );
        Assert.All(Enumerable.Range(Load.Count, 15 * 24), index =>
            Assert.Equal((index % 24, (index + 1) % 24), (temperature[index], irradiance[index]))
        );
        Assert.Equal(["forecast", "archive", "archive", "runs", "runs", "runs"], Asked);
        Assert.All(server.Requests, request => Assert.EndsWith($"apikey={Key}", request.Target));

        Assert.Equal(temperature.Values, Fetch(Load, Service(Key)).Inputs[0].AsOf(Load.Count).Values);
        Assert.Equal(6, Asked.Length);
        server.Now += Duration.FromDays(1);
        Fetch(Load, Service(Key));
        Assert.Equal(["forecast", "runs"], Asked[6..]);
        Assert.All(Directory.GetFiles(tool.PathOf("cache/open-meteo")), path =>
            Assert.DoesNotContain(Key, path + File.ReadAllText(path))
        );
    }

    [Theory]
    [InlineData(15)]
    [InlineData(60)]
    [InlineData(1440)]
    public void An_origin_sees_only_runs_that_were_published_and_no_needlessly_old_one(int minutes)
    {
        LoadSeries readings = Generated.Series(30, minutes: minutes);
        KnownInput temperature = Fetch(readings, Service()).Input("temperature");
        int day = 1440 / minutes;
        for (int origin = 10 * day; origin < 12 * day; origin++)
        {
            KnownInput known = temperature.AsOf(origin);
            for (int index = origin; index < origin + 6 * day; index++)
            {
                double daysAhead = Math.Round(100 * (known[index] - temperature.Own[index]));
                double hoursAhead = (index + 1 - origin) * minutes / 60.0;
                Assert.InRange(daysAhead * 24, hoursAhead + 6, hoursAhead + (hoursAhead <= 60 ? 36 : 60));
            }
            Assert.True(double.IsNaN(known[origin + 7 * day]));
        }
    }

    [Fact]
    public void Years_before_the_runs_began_have_observed_weather()
    {
        KnownInput temperature = Fetch(Generated.Series(30, end: "2022-06-04T00:00"), Service()).Inputs[0];
        Assert.Equal((false, true), (temperature.IsIssued, temperature.IsObserved));
        Assert.Equal(["archive"], Asked);
    }

    [Fact]
    public void Each_place_is_a_station()
    {
        LoadSeries load = Fetch(Short, Service(), new(40, 1), new(-10, 1));
        Assert.Equal((43, -7), (load.Input("temperature").Own[3], load.Input("temperature_2").Own[3]));
        Assert.Equal(-6, load.Input("irradiance_2").Own[3]);
        Assert.Contains("2 is \"-10,1\"", Told(load, "weather_stations"));
    }

    [Fact]
    public void A_plan_with_no_archive_gives_its_past_days_and_is_asked_once()
    {
        const string reason = "This part of the service needs a larger subscription than the one that this key has.";
        server.Refuses = api => api == "forecast" ? null : (403, reason);
        LoadSeries load = Fetch(Load, Service(Key), Equator, new(10, 10));
        Assert.Equal(92 * 24, load.Input("temperature_2").Values.Take(Load.Count).Count(double.IsFinite));
        Assert.Contains(reason, Told(load, "weather_archive_not_in_plan"));
        Assert.Equal(["archive"], Asked.Where(api => api != "forecast"));
    }

    [Theory]
    [InlineData(1, 0.5, 3.5)]
    [InlineData(1.8, 32, double.NaN)]
    public void A_longer_column_fills_in_for_the_archive_if_it_agrees(double scale, double shift, double early)
    {
        server.Refuses = api => api == "forecast" ? null : (403, "No.");
        double[] own = [.. Enumerable.Range(0, Load.Count).Select(index => index % 24 * scale + shift)];
        KnownInput joined = Fetch(Load.With(new KnownInput("temperature", own), []), Service(Key)).Inputs[0];
        Assert.Equal((early, 23), (joined[3], joined[Load.Count - 1]));
    }

    [Fact]
    public void A_refused_forecast_leaves_the_archive_and_the_cached_forecast()
    {
        server.Refuses = api => api == "forecast" ? (500, "Down.") : null;
        LoadSeries first = Fetch(Short, Service());
        Assert.Equal(3, first.Inputs[0].Own[3]);
        Assert.Contains("Down.", Told(first, "weather_forecast_unavailable"));

        server.Refuses = _ => null;
        Fetch(Short, Service());
        server.Now += Duration.FromHours(2);
        server.Refuses = _ => (500, "Down.");
        LoadSeries later = Fetch(Short, Service());
        Assert.Equal(5, later.Inputs[0].AsOf(Short.Count)[Short.Count + 29]);
        Assert.Contains("2025-06-04 08:00 UTC", Told(later, "weather_forecast_stale"));
    }

    [Fact]
    public void Refused_runs_leave_observed_weather()
    {
        server.Refuses = api => api == "runs" ? (400, "No such variable.") : null;
        LoadSeries load = Fetch(Short, Service());
        Assert.True(load.Inputs[0].IsObserved);
        Assert.Contains("No such variable.", Told(load, "weather_runs_unavailable"));
    }

    [Fact]
    public async Task A_fleet_keeps_to_the_calls_of_a_minute_and_asks_once_for_a_shared_place()
    {
        OpenMeteo service = Service();
        WeatherCall year = WeatherCall.Year(WeatherApi.Archive, 2020, server.Now.InUtc().Date);
        WeatherAnswer[] answers = await Task.WhenAll(
            Enumerable
                .Range(0, 100)
                .Select(meter => service.GetAsync(new(meter / 2, 0), year, TestContext.Current.CancellationToken))
        );
        Assert.All(answers, answer => Assert.Equal(366 * 24, answer.Weather.Times.Length));
        Assert.Equal(50, Asked.Length);
        Assert.InRange(server.BusiestMinute, 580, 600);
        Assert.Equal(50 * year.Weight, server.Weight, 6);
    }

    [Fact]
    public void No_minute_holds_too_many_calls() =>
        Gen.Select(Gen.Double[1, 70], Gen.Int[0, 5])
            .Array[200]
            .ForAll(
                calls =>
                {
                    var budget = new CallBudget();
                    Instant now = server.Now;
                    List<(Instant Time, double Weight)> sent = [];
                    foreach ((double weight, int pause) in calls)
                    {
                        now += Duration.FromSeconds(pause);
                        now += budget.Reserve(weight, now);
                        sent.Add((now, weight));
                        Instant start = now - Duration.FromMinutes(1);
                        Assert.InRange(sent.Where(call => call.Time >= start).Sum(call => call.Weight), 0, 600);
                    }
                    Assert.False(budget.CanSpare(1, now));
                    Assert.True(budget.CanSpare(1, now + Duration.FromDays(1)));
                },
                cases: 20
            );

    [Fact]
    public void A_minute_that_others_used_up_is_sat_out()
    {
        Instant open = server.Now + Duration.FromMinutes(1);
        server.Refuses = _ => server.Now < open ? (429, Minutely) : null;
        Assert.Equal("weather_credit", Assert.Single(Fetch(Short, Service()).Notices).Code);
        Assert.Equal(["forecast", "forecast", "archive", "runs", "runs"], Asked);
    }

    [Fact]
    public void An_hour_that_is_used_up_is_not_asked_about_again()
    {
        OpenMeteo service = Service();
        server.Refuses = _ => (429, "Hourly API request limit exceeded.");
        Fetch(Short, service);
        server.Refuses = _ => null;
        server.Now += Duration.FromMinutes(59);
        Assert.Empty(Fetch(Short, service, new Location(9, 9)).Inputs);
        Assert.Equal(["forecast", "archive"], Asked);
        server.Now += Duration.FromMinutes(1);
        Assert.NotEmpty(Fetch(Short, service).Inputs);
    }

    [Theory]
    [InlineData(500, 6, "answered 500")]
    [InlineData(400, 2, "No such key (key)")]
    [InlineData(200, 2, "not hourly weather")]
    public void Only_passing_faults_are_retried_and_each_gives_a_warning(int status, int asked, string warning)
    {
        server.Refuses = _ => (status, $"No such key {Key}");
        LoadSeries load = Fetch(Short, Service(Key));
        Assert.Equal((asked, 0), (Asked.Length, load.Inputs.Count));
        Assert.Contains(warning, Assert.Single(load.Notices).Message);
    }

    [Fact]
    public void A_call_recovers_from_a_passing_fault()
    {
        int calls = 0;
        server.Refuses = _ => ++calls <= 2 ? (503, "Busy.") : null;
        LoadSeries load = Fetch(Short, Service());
        Assert.NotEmpty(load.Inputs);
        Assert.DoesNotContain(load.Notices, notice => notice.IsWarning);
    }

    [Fact]
    public void A_server_on_this_machine_is_not_called_through_a_proxy()
    {
        using var proxy = new OpenMeteoStandIn();
        tool.Write("load.csv", Short);
        tool.RunApart(
            "forecast load.csv --model ridge --location 0.5,-0.12",
            ("WATTCAST_OPEN_METEO_URL", server.Address.ToString()),
            ("WATTCAST_CACHE", tool.PathOf("cache")),
            ("http_proxy", proxy.Address.ToString()),
            ("no_proxy", ""),
            ("NO_PROXY", "")
        );
        Assert.NotEmpty(server.Requests);
        Assert.Empty(proxy.Requests);
    }

    [Fact]
    public void A_silent_server_times_out()
    {
        server.Refuses = _ => (0, "");
        Assert.Contains("in time", Told(Fetch(Short, Service(seconds: 0.1)), "weather_unavailable"));
    }

    [Fact]
    public void Text_and_pages_link_to_the_source()
    {
        IReadOnlyList<Notice> notices = Fetch(Short, Service()).Notices;
        Assert.Contains("https://open-meteo.com/", Json.Notices(notices).ToJsonString());
        Assert.Contains("<a href=\"https://open-meteo.com/\"", new NoticeList(notices).ToHtml().ToString());
    }

    [Theory]
    [InlineData(false, "https://previous-runs-api.open-meteo.com/v1/forecast?")]
    [InlineData(true, "https://customer-previous-runs-api.open-meteo.com/v1/forecast?")]
    public void Runs_have_a_host_of_their_own(bool hasKey, string start) =>
        Assert.StartsWith(
            start,
            new OpenMeteoSettings { Key = hasKey ? Key : null }.Address(Equator, WeatherCall.RecentRuns)
        );

    public void Dispose()
    {
        server.Dispose();
        client.Dispose();
        tool.Dispose();
    }

    private static IEnumerable<string> Names(LoadSeries load) => load.Inputs.Select(input => input.Name);

    private static string Told(LoadSeries load, string code) =>
        Assert.Single(load.Notices, notice => notice.Code == code).Message;

    private static LoadSeries Fetch(LoadSeries load, OpenMeteo service, params Location[] places) =>
        new FetchedWeather(service, places is [] ? [Equator] : places).AddTo(
            load,
            TestContext.Current.CancellationToken
        );

    private OpenMeteo Service(string key = null, double seconds = 60) =>
        new(
            client,
            new()
            {
                BaseAddress = server.Address,
                Key = key,
                CacheFolder = tool.PathOf("cache"),
                FirstPause = TimeSpan.Zero,
                Timeout = TimeSpan.FromSeconds(seconds),
                Wait = (time, _) =>
                {
                    server.Now += Duration.FromTimeSpan(time);
                    return Task.CompletedTask;
                },
            },
            server
        );
}
