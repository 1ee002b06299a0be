using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;

namespace Wattcast.Bench.Networks;

/// <summary>Runs torch_networks.py with the Python that PYTHON names, or else the system's.</summary>
internal static class TorchPeer
{
    /// <summary>
    /// Windows per second by network, with no wider vectors than ours. Empty, with a message, if PyTorch does not run.
    /// </summary>
    public static Dictionary<string, double> Measure(string[] names)
    {
        // OpenBLAS may not know a new processor, and may be slower with its widest kernels, so the best of each is
        // taken.
        string?[] kernels =
            Avx512F.IsSupported ? ["SkylakeX", "Haswell"]
            : Avx2.IsSupported ? ["Haswell"]
            : [null];
        try
        {
            return kernels
                .SelectMany(kernel => Run(names, kernel))
                .Select(line => line.Split(' '))
                .GroupBy(cells => cells[0], cells => double.Parse(cells[1], CultureInfo.InvariantCulture))
                .ToDictionary(rates => rates.Key, rates => rates.Max());
        }
        catch (Exception failure) when (failure is Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine($"PyTorch was not measured. {failure.Message}");
            return [];
        }
    }

    private static string[] Run(string[] names, string? blasKernels)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "Networks", "torch_networks.py");
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3",
            [script, .. names]
        )
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["OMP_NUM_THREADS"] = "1",
                ["OPENBLAS_NUM_THREADS"] = "1",
                ["OPENBLAS_CORETYPE"] = blasKernels,
            },
        };
        if (Avx2.IsSupported && !Avx512F.IsSupported)
            (start.Environment["ATEN_CPU_CAPABILITY"], start.Environment["DNNL_MAX_CPU_ISA"]) = ("avx2", "AVX2");
        using Process python = Process.Start(start) ?? throw new InvalidOperationException("Python did not start.");
        string output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0
            ? output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            : throw new InvalidOperationException($"Python gave exit {python.ExitCode}.");
    }
}
