using System.Text.Json;
using NodaTime.Text;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Files;

public sealed class RealExportTests
{
    [Fact]
    public void Publishers_files_are_read_as_expected()
    {
        string folder = Repository.Path("../shared/formats"),
            list = Path.Combine(folder, "expected.json");
        Assert.SkipUnless(File.Exists(list), "The real exports are not in ../shared.");
        using var expected = JsonDocument.Parse(File.ReadAllText(list));
        Assert.All(expected.RootElement.EnumerateObject().Select(file => file.Name), name =>
            Check(Path.Combine(folder, name), expected.RootElement.GetProperty(name))
        );
    }

    private static void Check(string path, JsonElement expected)
    {
        string Text(string field) => expected.GetProperty(field).ToString();
        Dictionary<string, string> flags = expected
            .GetProperty("options")
            .EnumerateArray()
            .Chunk(2)
            .ToDictionary(pair => pair[0].GetString(), pair => pair[1].GetString());
        var options = new ReadOptions
        {
            Zone = Zones.Find(Text("zone")),
            Load = flags.Remove("--load", out string load) ? load : null,
            Unit = flags.Remove("--unit", out string unit) ? LoadUnit.Parse(unit) : null,
            Clock = flags.Remove("--clock", out string clock) ? Zones.Find(clock) : null,
            Step = flags.Remove("--step", out string step) ? TimeText.ParseLength(step) : null,
        };
        Assert.Empty(flags);
        if (expected.TryGetProperty("refused", out _))
        {
            var error = Assert.Throws<WattcastException>(() =>
                LoadFile.Read(path, options, TestContext.Current.CancellationToken)
            );
            Assert.Contains(Text("refused"), error.Message);
            return;
        }
        LoadSeries series = LoadFile.Read(path, options, TestContext.Current.CancellationToken);
        double[] values = series.Values.ToArray(),
            readings = [.. values.Where(double.IsFinite)];
        Assert.Equal(
            (
                Text("first"),
                expected.GetProperty("step_minutes").GetDouble(),
                expected.GetProperty("readings").GetInt32(),
                Text("unit")
            ),
            (
                InstantPattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm'Z'").Format(series.Grid.Start),
                series.Step.TotalMinutes,
                readings.Length,
                series.Unit.Symbol
            )
        );
        Assert.Equal(1, readings.Sum() / expected.GetProperty("sum").GetDouble(), 1e-5);
    }
}
