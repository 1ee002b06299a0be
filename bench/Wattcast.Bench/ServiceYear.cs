using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>
/// One series in SQLite, sent a reading every hour of a simulated year. An upload is timed with the scoring and the
/// forecast that follow it, and without training.
/// </summary>
internal sealed class ServiceYear : IClock
{
    private const int HistoryHours = 120 * 24,
        Months = 12,
        MonthHours = 730;

    private static readonly Instant Start = Instant.FromUtc(2024, 1, 1, 0, 0);

    private readonly Random random = new(1);
    private int hours;

    public static void Run(string[] args) =>
        new ServiceYear()
            .RunAsync(args.ElementAtOrDefault(0) ?? "auto", args.ElementAtOrDefault(1))
            .GetAwaiter()
            .GetResult();

    public Instant GetCurrentInstant() => Start + Duration.FromHours(hours);

    private async Task RunAsync(string model, string? keep)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
        var collection = new ServiceCollection();
        collection.AddLogging().AddSingleton<IClock>(this).AddSingleton(_ => DataFolder.Open(folder.FullName));
        var options = new ServiceOptions(folder.FullName, "", _ => null)
        {
            Clock = this,
            KeepForecasts = keep is null ? null : Retention.Parse(keep),
        };
        ServiceHost.AddUpkeep(collection, options);
        try
        {
            await using ServiceProvider services = collection.BuildServiceProvider();
            await MeasureAsync(services, model);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task MeasureAsync(ServiceProvider services, string model)
    {
        T Get<T>()
            where T : notnull => services.GetRequiredService<T>();
        SeriesKeeper keeper = Get<SeriesKeeper>();
        async Task<double> SendAsync(int count)
        {
            TimedValue[] readings = [.. Enumerable.Range(hours, count).Select(Reading)];
            hours += count;
            long start = Stopwatch.GetTimestamp();
            var upload = new Upload(readings, new Dictionary<string, IReadOnlyList<TimedValue>>());
            await Get<ReadingStore>().AddAsync((await Get<SeriesStore>().FindAsync("site"))!, upload, default);
            await keeper.TendAsync("site", () => { }, default);
            double took = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            while (Get<WorkQueue>().Count > 0)
                await Task.Delay(10);
            await keeper.TendAsync("site", () => { }, default);
            return took;
        }

        await Get<SeriesStore>()
            .PutAsync(
                "site",
                new()
                {
                    Model = model,
                    IssueAt = "09:00",
                    Limit = 125,
                }
            );
        await SendAsync(HistoryHours);
        double? first = null;
        Console.WriteLine("month  median upload  to the first  store without weights");
        for (int month = 1; month <= Months; month++)
        {
            var times = new double[MonthHours];
            for (int hour = 0; hour < MonthHours; hour++)
            {
                times[hour] = await SendAsync(1);
                await Get<Thinner>().ThinAsync(default);
            }
            double median = times.Order().ElementAt(MonthHours / 2);
            first ??= median;
            long weights = (await Get<Database>().QueryAsync<long>("SELECT LENGTH(content) FROM base_weights")).Sum();
            double megabytes = (await Get<Database>().SizeAsync() - weights) / 1e6;
            Console.WriteLine(
                Invariant($"{month, 5}  {median, 10:F1} ms  {median / first, 12:F2}  {megabytes, 18:F1} MB")
            );
        }
    }

    // Generated: an office with a quiet weekend.
    private TimedValue Reading(int hour)
    {
        double peak = hour / 24 % 7 < 5 ? 70 : 15;
        double load = (50 + peak * Math.Exp(-Math.Pow((hour % 24 - 13) / 4.5, 2))) * (0.95 + 0.1 * random.NextDouble());
        return new((Start + Duration.FromHours(hour)).ToUnixTimeSeconds(), load);
    }
}
