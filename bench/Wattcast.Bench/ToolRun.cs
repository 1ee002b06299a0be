using System.ComponentModel;
using System.Diagnostics;

namespace Wattcast.Bench;

/// <summary>What one run of the built tool cost, in a process of its own, start-up included.</summary>
internal sealed record ToolRun(double Seconds, double Megabytes, double CpuSeconds, string Messages)
{
    public static string BuiltTool { get; } = Path.Combine(AppContext.BaseDirectory, "Wattcast.Cli.dll");

    public static ToolRun Measure(params string[] arguments) => MeasureTool(BuiltTool, arguments);

    /// <summary>The same for any build, such as an earlier release's.</summary>
    public static ToolRun MeasureTool(string assembly, string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [assembly, .. arguments])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        var clock = Stopwatch.StartNew();
        using Process tool = Process.Start(start) ?? throw new InvalidOperationException("dotnet did not start.");
        Task<string> messages = tool.StandardError.ReadToEndAsync();
        tool.BeginOutputReadLine();
        (long Bytes, double CpuSeconds) used = default;
        while (!tool.WaitForExit(TimeSpan.FromMilliseconds(20)))
            used = Used(tool) is { Bytes: > 0 } now ? (Math.Max(used.Bytes, now.Bytes), now.CpuSeconds) : used;
        return tool.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, used.Bytes / 1048576.0, used.CpuSeconds, messages.Result)
            : throw new InvalidOperationException($"The tool gave exit {tool.ExitCode}: {messages.Result}");
    }

    // The system's own high-water mark and processor time, which can only be read while the process lives.
    private static (long Bytes, double CpuSeconds) Used(Process tool)
    {
        try
        {
            tool.Refresh();
            return (Math.Max(tool.PeakWorkingSet64, tool.WorkingSet64), tool.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            return default;
        }
    }
}
