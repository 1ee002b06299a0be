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
        string[] args =
        [
            .. commandLine
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    Path.GetExtension(word) is ".csv" or ".txt" or ".html" or ".wattcast" ? PathOf(word) : word
                ),
        ];
        int code = App.Run(args, new Streams(output, errors, Screen), Cancellation);
        return new(code, Encoding.UTF8.GetString(output.ToArray()).ReplaceLineEndings("\n"), errors.ToString());
    }

    public void Dispose() => folder.Delete(recursive: true);
}
