using Wattcast.Tests.Support;

namespace Wattcast.Tests.Release;

/// <summary>
/// Text that users rely on. After adding to it on purpose, run the tests with WATTCAST_SNAPSHOTS=write and read the
/// difference.
/// </summary>
internal static class Snapshot
{
    public static bool IsWriting => Environment.GetEnvironmentVariable("WATTCAST_SNAPSHOTS") == "write";

    public static string PathOf(string name) => Repository.Path($"tests/Wattcast.Tests/Release/Fixtures/{name}");

    public static void Matches(string name, string text)
    {
        if (IsWriting)
            File.WriteAllText(PathOf(name), text.ReplaceLineEndings("\n"));
        Assert.Equal(File.ReadAllText(PathOf(name)), text, ignoreLineEndingDifferences: true);
    }
}
