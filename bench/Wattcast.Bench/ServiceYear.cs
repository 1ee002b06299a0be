using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using Wattcast.Series;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>
/// One series in SQLite, sent one reading at a time on a simulated clock: hourly for a year, or every five minutes for
/// some days. With "weather", each reading brings a newly issued weather forecast. An upload is timed with the scoring
/// and the forecast that follow it, and without training.
/// </summary>
internal sealed class ServiceYear : IClock, IDisposable
{
    private const int HistoryDays = 120,
        OlderDays = 730,
        WeatherHours = 72,
        Months = 12,
        MonthHours = 730;

    // A Monday.
    private static readonly Instant Start = Instant.FromUtc(2024, 1, 1, 0, 0);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
    private readonly Random random = new(1);
    private readonly ServiceProvider services;
    private readonly SeriesKeeper keeper;
    private readonly Duration step;
    private readonly bool hasWeather;
    private int sent;

    private ServiceYear(Duration step, bool hasWeather, string? keep)
    {
        this.step = step;
        this.hasWeather = hasWeather;
        var collection = new ServiceCollection();
        collection.AddLogging().AddSingleton<IClock>(this).AddSingleton(_ => DataFolder.Open(folder.FullName));
        var options = new ServiceOptions(folder.FullName, "", _ => null)
        {
            Clock = this,
            KeepForecasts = keep is null ? null : Retention.Parse(keep),
        };
        ServiceHost.AddUpkeep(collection, options);
        services = collection.BuildServiceProvider();
        keeper = Get<SeriesKeeper>();
    }

    private int StepsPerDay => (int)(Duration.FromDays(1) / step);

    public static void Run(string[] args)
    {
        bool isFast = args is ["5m", ..];
        bool hasWeather = args is ["weather", ..];
        args = isFast || hasWeather ? args[1..] : args;
        string? model = args.ElementAtOrDefault(0);
        using var bench = new ServiceYear(
            Duration.FromMinutes(isFast ? 5 : 60),
            hasWeather,
            args.ElementAtOrDefault(1)
        );
        Task measuring = isFast ? bench.FiveMinutesAsync(model ?? "pretrained") : bench.YearAsync(model ?? "auto");
        measuring.GetAwaiter().GetResult();
    }

    public Instant GetCurrentInstant() => Start + step * sent;

    public void Dispose()
    {
        services.Dispose();
        folder.Delete(recursive: true);
    }

    private T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    private async Task YearAsync(string model)
    {
        await StartAsync(model);
        double? first = null;
        Console.WriteLine("month  median upload  to the first  store without weights");
        for (int month = 1; month <= Months; month++)
        {
            double median = await MedianAsync(MonthHours);
            first ??= median;
            long weights = (await Get<Database>().QueryAsync<long>("SELECT LENGTH(content) FROM base_weights")).Sum();
            double megabytes = (await Get<Database>().SizeAsync() - weights) / 1e6;
            Console.WriteLine(
                Invariant($"{month, 5}  {median, 10:F1} ms  {median / first, 12:F2}  {megabytes, 18:F1} MB")
            );
        }
    }

    /// <summary>
    /// For two days the forecasts that each reading scores pile up. Then only the history is lengthened.
    /// </summary>
    private async Task FiveMinutesAsync(string model)
    {
        async Task HalfDayAsync(int history)
        {
            double median = await MedianAsync(StepsPerDay / 2);
            double days = (double)sent / StepsPerDay - HistoryDays;
            Console.WriteLine(Invariant($"{days, 8:F1}  {history, 15}  {median, 10:F1} ms"));
        }

        await StartAsync(model);
        Console.WriteLine("days fed  days of history  median upload");
        for (int half = 0; half < 6; half++)
            await HalfDayAsync(HistoryDays);
        await SendAsync(-OlderDays * StepsPerDay, OlderDays * StepsPerDay);
        await HalfDayAsync(HistoryDays + OlderDays);
    }

    private async Task StartAsync(string model)
    {
        var settings = new SeriesSettings
        {
            Step = TimeText.Length(step),
            Model = model,
            IssueAt = "09:00",
            Limit = 125,
        };
        await Get<SeriesStore>().PutAsync("site", settings);
        await SendAsync(0, HistoryDays * StepsPerDay);
    }

    /// <returns>In milliseconds, over so many uploads of the next reading.</returns>
    private async Task<double> MedianAsync(int uploads)
    {
        var times = new double[uploads];
        for (int upload = 0; upload < uploads; upload++)
        {
            times[upload] = await SendAsync(sent, 1);
            await Get<Thinner>().ThinAsync(default);
        }
        return times.Order().ElementAt(uploads / 2);
    }

    private async Task<double> SendAsync(int first, int count)
    {
        TimedValue[] readings = [.. Enumerable.Range(first, count).Select(Reading)];
        sent = Math.Max(sent, first + count);
        long start = Stopwatch.GetTimestamp();
        var upload = new Upload(readings, new Dictionary<string, IReadOnlyList<TimedValue>>());
        if (hasWeather)
            upload = WithWeather(upload);
        await Get<ReadingStore>().AddAsync((await Get<SeriesStore>().FindAsync("site"))!, upload, default);
        await keeper.TendAsync("site", () => { }, default);
        double took = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        while (Get<WorkQueue>().Count > 0)
            await Task.Delay(10);
        await keeper.TendAsync("site", () => { }, default);
        return took;
    }

    // Generated: a daily and a weekly swing, which the forecast misses by up to a degree.
    private Upload WithWeather(Upload upload)
    {
        static double Temperature(long time) => 12 + 5 * Math.Sin(time / 13_751.0) + 4 * Math.Sin(time / 110_000.0);
        long now = GetCurrentInstant().ToUnixTimeSeconds();
        (long, double)[] ahead =
        [
            .. Enumerable
                .Range(0, WeatherHours)
                .Select(hour => now + hour * NodaConstants.SecondsPerHour)
                .Select(time => (time, Temperature(time) + 2 * random.NextDouble() - 1)),
        ];
        TimedValue[] observed =
        [
            .. upload.Readings.Select(reading => reading with { Value = Temperature(reading.Time) }),
        ];
        return upload with
        {
            Inputs = new Dictionary<string, IReadOnlyList<TimedValue>> { [KnownInput.Temperature] = observed },
            Issued = [new(KnownInput.Temperature, now, new(KnownInput.Temperature, ahead))],
        };
    }

    // Generated: an office with a quiet weekend.
    private TimedValue Reading(int index)
    {
        ZonedDateTime time = (Start + step * index).InUtc();
        double peak = time.DayOfWeek < IsoDayOfWeek.Saturday ? 70 : 15;
        double hour = time.Hour + time.Minute / 60.0;
        double load = (50 + peak * Math.Exp(-Math.Pow((hour - 13) / 4.5, 2))) * (0.95 + 0.1 * random.NextDouble());
        return new(time.ToInstant().ToUnixTimeSeconds(), load);
    }
}
