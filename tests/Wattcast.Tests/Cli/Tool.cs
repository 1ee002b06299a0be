using System.Diagnostics;
using System.Text;
using Wattcast.Cli;
using Wattcast.Cli.Shell;
using Wattcast.Series;

namespace Wattcast.Tests.Cli;

internal sealed record Outcome(int Code, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Runs the command line in this process, on files in a folder of its own.</summary>
internal sealed class Tool : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-test-");

    /// <summary>Null for a pipe.</summary>
    public Screen Screen { get; set; }

    public CancellationToken Cancellation { get; set; }

    public IEnumerable<string> Files => folder.EnumerateFiles().Select(file => file.Name).Order();

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public void Write(string name, params LoadSeries[] series) =>
        File.WriteAllLines(
            PathOf(name),
            [
                "time,series,load,unit",
                .. series.SelectMany(load =>
                    load.Values.ToArray()
                        .Select(
                            (value, index) =>
                                FormattableString
                                    .Invariant($"{TimeText.Iso(load.TimeAt(index))},{load.Name},{value:F2},kW")
                                    .Replace("NaN", "")
                        )
                ),
            ]
        );

    /// <summary>Words that end in .csv, .txt, .html or .wattcast name files in the folder.</summary>
    public Outcome Run(string commandLine)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        int code = App.Run(Arguments(commandLine), new Streams(output, errors, Screen), Cancellation);
        return new(code, Encoding.UTF8.GetString(output.ToArray()).ReplaceLineEndings("\n"), errors.ToString());
    }

    /// <summary>As <see cref="Run"/>, in a process of its own, which has these variables too.</summary>
    public Outcome RunApart(string commandLine, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. Arguments(commandLine)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in variables)
            start.Environment[name] = value;
        using var process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private string[] Arguments(string commandLine) =>
        [
            .. commandLine
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    Path.GetExtension(word) is ".csv" or ".txt" or ".html" or ".wattcast" ? PathOf(word) : word
                ),
        ];
}
