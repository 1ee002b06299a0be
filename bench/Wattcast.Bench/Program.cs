using Wattcast.Bench;
using Wattcast.Bench.Fleets;
using Wattcast.Bench.Networks;

(string Name, string Summary, Action<string[]> Run)[] benchmarks =
[
    (
        "forecast",
        "The tool on three years of hourly readings, and on ten times the rows. Further arguments go to the tool.",
        ForecastScaling.Run
    ),
    (
        "models",
        "FOLDER [--before] [MODEL...]: every model on four of the folder's tasks, or on the days before their tests.",
        ModelComparison.Run
    ),
    (
        "plants",
        "FILE [PLANTS SEEDS]: Tables 1 to 4 of the study industrial-rnn, over seeds, on the file's steadiest loads.",
        SteadyPlants.Run
    ),
    (
        "networks",
        "Training beside PyTorch and the core's peak. To do less, name networks or add --no-peer or --one-width.",
        NetworkSpeed.Run
    ),
    ("reading", "[FILE]: ten million tidy rows beside pandas, or Wattcast alone on a file.", ReadingSpeed.Run),
    (
        "pricing",
        "[MODEL]: the peak cut by each way of setting prices, in closed loop on the simulator.",
        ClosedLoopPricing.Run
    ),
    (
        "trial",
        "FILE ZONE [DAYS]: the effect of each price level in a real trial, with its loads moved DAYS earlier.",
        PriceTrial.Run
    ),
    (
        "accuracy",
        "FOLDER [--before] [--parts] [TASK...]: auto on the folder's tasks; with --parts, also with each part left out.",
        AutoAccuracy.Run
    ),
    (
        "young",
        "FOLDER [MODEL]: a day ahead from 7, 28 and 120 days of readings, beside the first release.",
        YoungSites.Run
    ),
    (
        "bad-days",
        "CORPUS SOURCES [TOOL.dll...]: auto's worst days on real series, beside other builds of the tool.",
        BadDays.Run
    ),
    (
        "baselines",
        "CORPUS SOURCES: each baseline method's error and bias on afternoons with no event.",
        BaselineAccuracy.Run
    ),
    (
        "service",
        "The service on loopback with 1,000 series: readings a second, and a stored forecast while training runs.",
        ServiceLoad.Run
    ),
    (
        "year",
        "[MODEL [KEEP]]: the time for an upload, and the size of the store, over a simulated year of hourly readings. "
            + "weather [MODEL [KEEP]]: the same with a weather forecast each hour. "
            + "5m [MODEL]: the time alone, over some days of five-minute readings.",
        ServiceYear.Run
    ),
    (
        "peaks",
        "FOLDER [--before] [TASK...]: each day's peak and energy beside simple rules, and the chances of limits.",
        PeakAccuracy.Run
    ),
    (
        "months",
        "FOLDER [--before] [TASK...]: the total and the peak of the month under way, beside simple rules.",
        MonthAccuracy.Run
    ),
    (
        "fleet",
        "[--by-time] [METERS...]: the tool's time and memory on generated fleets, with auto and with a saved global.",
        FleetScaling.Run
    ),
    (
        "hierarchy",
        "FOLDER TASK [--before]: each way of reconciling, on the task's meters in two groups.",
        FleetAccuracy.Reconciling
    ),
    (
        "newcomers",
        "FOLDER TASK [--before]: a saved global model on a week of meters that it has never seen.",
        FleetAccuracy.Newcomers
    ),
    (
        "cluster",
        "[SECONDS]: what a series costs on three nodes at 1,000 and 10,000 series, and the recovery from a lost node.",
        ClusterCost.Run
    ),
];

if (args is [string name, .. var rest] && Array.Find(benchmarks, benchmark => benchmark.Name == name).Run is { } run)
{
    Console.WriteLine($"{name}: {Environment.ProcessorCount} cores, .NET {Environment.Version}");
    run(rest);
    return 0;
}

Console.Error.WriteLine("Usage: dotnet run -c Release --project bench/Wattcast.Bench -- NAME");
foreach (var benchmark in benchmarks)
    Console.Error.WriteLine($"  {benchmark.Name, -12} {benchmark.Summary}");
return 2;
