using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

public sealed class StationTests : IDisposable
{
    private static readonly LoadSeries Load = Generated.Series(1);

    private readonly Tool tool = new();

    // Column n holds 10 n.
    [Theory]
    [InlineData(
        "Temp Boston,Humidity Boston,Temp Hartford,Humidity Hartford",
        "humidity=20 humidity_2=40 temperature=10 temperature_2=30"
    )]
    [InlineData(
        "temperature_3,temperature,Temp north,TEMPERATURE_2",
        "temperature=20 temperature_2=40 temperature_3=10 temperature_4=30"
    )]
    [InlineData("temperature_1,temperature_2", "temperature=10 temperature_2=20")]
    [InlineData(
        "temp A,dew point A,dew point B,rainfall,Temp B (°F)",
        "dew_point=20 dew_point_2=30 precipitation=40 temperature=10 temperature_2=10"
    )]
    [InlineData("temperature,temperature_observed,temperature_lag24,Room temp", "temperature=10")]
    [InlineData("Outside temp,Kitchen temp,Outside temp north", "temperature=10 temperature_2=30")]
    public void Columns_of_one_kind_are_stations_in_load_and_weather_files(string headings, string expected)
    {
        string cells = string.Join(',', headings.Split(',').Select((_, column) => 10 * (column + 1)));
        Assert.Equal(expected, Inputs(Read(Write($"time,load,{headings}", hour => [$"{hour},{cells}"]))));
        Assert.Equal(expected, Inputs(WithWeather(Write($"time,{headings}", _ => [cells]))));
    }

    [Theory]
    [InlineData("temperature", "temperature=10")]
    [InlineData("temperature_2", "temperature_2=20")]
    [InlineData("temp_a,temp_b", "temp_a=10 temp_b=20")]
    public void Named_inputs_take_only_their_columns(string names, string expected)
    {
        string path = Write("time,load,temp_a,temp_b", hour => [$"{hour},10,20"]);
        Assert.Equal(expected, Inputs(Read(path, new() { Inputs = names.Split(',') })));
    }

    [Fact]
    public void A_saved_model_finds_a_column_by_the_heading_that_it_knows()
    {
        string path = Write("time,load,temp_a,temp_b", hour => [$"{hour},10,20"]);
        LoadSeries load = Read(path, new() { ExtraInputs = ["temperature", "temp_b"] });
        Assert.Equal("temp_b=20 temperature=10", Inputs(load));
    }

    [Theory]
    [InlineData("station", "Albany", "Boston")]
    [InlineData("location_id", "9", "10")]
    public void A_station_column_numbers_them_whatever_the_order_of_rows(string heading, string first, string second)
    {
        string[] rows = [$"{first},1,2", $"{second},3,4"];
        foreach (string[] order in new[] { rows, [rows[1], rows[0]] })
        {
            LoadSeries load = WithWeather(Write($"time,{heading},temperature,humidity", _ => order));
            Assert.Equal("humidity=2 humidity_2=4 temperature=1 temperature_2=3", Inputs(load));
            Assert.Contains($"2 is \"{second}\"", Assert.Single(load.Notices).Message);
        }
    }

    [Fact]
    public void A_load_file_has_stations_if_their_loads_agree_and_otherwise_meters()
    {
        const string header = "time,station,load,temperature";
        LoadSeries load = Read(Write(header, hour => [$"west,{hour % 5},7", $"east,{hour % 5},3"]));
        Assert.Equal(("temperature=3 temperature_2=7", 4), (Inputs(load), load.Values[9]));
        string meters = Write(header, hour => [$"west,{hour % 5},7", $"east,{hour % 4},3"]);
        Assert.Contains("2 series", Assert.Throws<WattcastException>(() => Read(meters)).Message);
    }

    [Fact]
    public void A_station_that_takes_over_from_another_is_the_same_input()
    {
        LoadSeries load = WithWeather(Write("time,station,temperature", hour => [hour < 12 ? "old,1" : "new,2"]));
        KnownInput only = Assert.Single(load.Inputs);
        Assert.Equal((1, 2), (only[0], only[23]));
    }

    [Fact]
    public void Too_many_stations_are_refused()
    {
        string path = Write("time,station,temperature", _ => [.. Enumerable.Range(0, 101).Select(id => $"{id},5")]);
        Assert.Contains("101 stations", Assert.Throws<WattcastException>(() => WithWeather(path)).Message);
    }

    public void Dispose() => tool.Dispose();

    private static LoadSeries Read(string path, ReadOptions options = null) =>
        LoadFile.Read(path, options, TestContext.Current.CancellationToken);

    private static LoadSeries WithWeather(string path) => Load.WithWeather(path, TestContext.Current.CancellationToken);

    private static string Inputs(LoadSeries load) =>
        string.Join(
            ' ',
            load.Inputs.OrderBy(input => input.Name, StringComparer.Ordinal)
                .Select(input => $"{input.Name}={input[5]:F0}")
        );

    private string Write(string header, Func<int, string[]> rowsAt)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 24)
            .SelectMany(hour => rowsAt(hour).Select(row => $"2025-06-03T{hour:00}:00Z,{row}"));
        File.WriteAllLines(tool.PathOf("table.csv"), rows.Prepend(header));
        return tool.PathOf("table.csv");
    }
}
