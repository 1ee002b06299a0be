using Wattcast.Files;
using Wattcast.Reports;
using Wattcast.Series;

namespace Wattcast.Tests.Files;

/// <summary>Gives each test a folder of its own.</summary>
public abstract class FileTests : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("wattcast-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static ReadOptions In(string zone) => new() { Zone = Zones.Find(zone) };

    protected static string Start(LoadSeries series, int index = 0) => TimeText.Iso(series.TimeAt(index));

    /// <summary>A bar in the text ends a line.</summary>
    protected string Write(string text, string name = "meter.csv")
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, text.Replace('|', '\n'));
        return path;
    }

    protected LoadSeries Read(string text, ReadOptions options = null) =>
        LoadFile.Read(Write(text), options, TestContext.Current.CancellationToken);

    private protected LoadTable Open(ReadOptions options, params string[] texts) =>
        LoadFile.Open(
            [.. texts.Select((text, index) => Write(text, $"part{index}.csv"))],
            options,
            TestContext.Current.CancellationToken
        );

    protected string Said(IEnumerable<Notice> notices, bool warnings = false) =>
        string.Join('\n', notices.Where(notice => notice.IsWarning == warnings).Select(Cures.Text))
            .Replace(Folder + Path.DirectorySeparatorChar, "");
}
