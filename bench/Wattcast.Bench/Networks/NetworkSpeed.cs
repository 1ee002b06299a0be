using System.Diagnostics;
using Wattcast.Numerics;

namespace Wattcast.Bench.Networks;

/// <summary>How fast the engine trains, beside PyTorch and beside what the core can do.</summary>
internal static class NetworkSpeed
{
    private const string NoPeer = "--no-peer",
        OneWidth = "--one-width",
        Avx512Switch = "DOTNET_EnableAVX512";

    public static void Run(string[] arguments)
    {
        string[] names = [.. arguments.Except([NoPeer, OneWidth])],
            known = [.. TimedNetwork.All.Select(network => network.Name)];
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"\"{unknown}\" is none of {string.Join(", ", [.. known, NoPeer, OneWidth])}.");
            Environment.Exit(2);
        }
        Measure(
            [.. TimedNetwork.All.Where(network => names is [] || names.Contains(network.Name))],
            withPeer: !arguments.Contains(NoPeer)
        );
        if (Vectors.Widest == VectorWidth.Bits512 && !arguments.Contains(OneWidth))
            RunWithoutAvx512(arguments);
    }

    private static void Measure(TimedNetwork[] networks, bool withPeer)
    {
        double peak = FmaPeak.Gigaflops();
        Console.WriteLine($"Vectors: {Vectors.Widest}. One core's peak: {peak:F0} GFLOP/s. Batch 64, one thread.");
        Dictionary<string, double> peer = withPeer
            ? TorchPeer.Measure([.. networks.Select(network => network.Name)])
            : [];
        Console.WriteLine(
            $"{"network", -14} {"windows/s", 10} {"PyTorch", 10} {"ratio", 7} {"GFLOP/s", 8} {"of peak", 8}"
        );
        string? threads = null;
        foreach (TimedNetwork network in networks)
        {
            (double rate, float[] weights) = network.Train(threads: 1);
            double gigaflops = rate * network.FlopsPerWindow / 1e9;
            (string theirs, string ratio) = peer.TryGetValue(network.Name, out double other)
                ? ($"{other:N0}", $"x{rate / other:F1}")
                : ("-", "-");
            Console.WriteLine(
                $"{network.Name, -14} {rate, 10:N0} {theirs, 10} {ratio, 7} {gigaflops, 8:F0} {gigaflops / peak, 8:P0}"
            );
            if (network == TimedNetwork.All[0])
                threads = TwoThreads(network, rate, weights);
        }
        if (threads is not null)
            Console.WriteLine(threads);
    }

    private static string TwoThreads(TimedNetwork network, double rateOfOne, float[] weightsOfOne)
    {
        (double rate, float[] weights) = network.Train(threads: 2);
        return weights.AsSpan().SequenceEqual(weightsOfOne)
            ? $"{network.Name} on two threads: {rate:N0} windows/s, x{rate / rateOfOne:F2}, with identical weights."
            : throw new InvalidOperationException("Two threads gave other weights than one.");
    }

    private static void RunWithoutAvx512(string[] arguments)
    {
        Console.WriteLine($"{Environment.NewLine}With AVX-512 off, for PyTorch too:");
        var start = new ProcessStartInfo(
            "dotnet",
            [typeof(NetworkSpeed).Assembly.Location, "networks", OneWidth, .. arguments]
        );
        start.Environment[Avx512Switch] = "0";
        using Process child = Process.Start(start) ?? throw new InvalidOperationException("dotnet did not start.");
        child.WaitForExit();
        if (child.ExitCode != 0)
            throw new InvalidOperationException($"The run without AVX-512 gave exit {child.ExitCode}.");
    }
}
