using NodaTime;
using Wattcast.Files;
using Wattcast.Series;
using static Wattcast.Tests.Files.Sheets;

namespace Wattcast.Tests.Files;

public sealed class ChangeLogTests : FileTests
{
    private const string Exact = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    private static readonly double[] Minutes = [0, 0.25, 7.5, 15, 15.5, 22.1, 29, 31.3, 40, 44.9, 52, 60.2];

    [Fact]
    public void Power_is_held_until_the_next_change_and_a_gap_is_missing()
    {
        string[] states = ["60", "0", "10", "30", "0", "0", "0", "unavailable", "8", "8", "8", "1"];
        LoadSeries series = Read(
            "entity_id,state,last_changed" + Rows(12, row => $"sensor.a,{states[row]},{At(Minutes[row], Exact)}")
        );
        Assert.Equal(Duration.FromMinutes(15), series.Step);
        Assert.Equal([6, 1, double.NaN, 8], Rounded(series));
        Assert.Contains("1 interval with a gap", Said(series.Notices));
    }

    [Fact]
    public void Parts_of_a_second_count()
    {
        string text =
            "Time,W|2025-01-13T00:00:00.000Z,0|2025-01-13T00:00:10.400Z,600"
            + "|2025-01-13T00:00:10.600Z,0|2025-01-13T00:02:00.000Z,0";
        Assert.Equal([2, 0], Read(text).Values.ToArray().Select(value => Math.Round(value, 4)));
    }

    [Fact]
    public void A_running_total_is_interpolated_and_differenced()
    {
        LoadSeries series = Read(
            "Time,Counter (Wh)" + Rows(12, row => $"{At(Minutes[row], Exact)},{5000 + Math.Round(20 * Minutes[row])}")
        );
        Assert.Equal([300, 300, 300, 300], Rounded(series));
    }

    [Theory]
    [InlineData("Wh", Stamps.Start, 0, 360)]
    [InlineData("Wh", Stamps.End, 1, 360)]
    [InlineData("W", Stamps.Start, 0, 2)]
    public void Readings_seconds_apart_fill_whole_intervals(string unit, Stamps stamps, int first, double expected)
    {
        string rows = Rows(360, row => $"{At((first + row) / 6.0, "yyyy-MM-dd HH:mm:ss")},{1 + 2 * (row % 2)}");
        LoadSeries series = Read($"Time,{unit}" + rows, new() { Step = Duration.FromMinutes(30), Stamps = stamps });
        Assert.Equal([expected, expected], Rounded(series));
    }

    [Fact]
    public void The_silence_of_a_polled_meter_is_a_gap()
    {
        string rows = Rows(241, row => $"{At(row / 2.0 + (row < 120 ? 0 : 120), Exact)},5");
        Assert.Equal(
            [5, double.NaN, double.NaN, 5],
            Rounded(Read("Time,W" + rows, new() { Step = Duration.FromHours(1) }))
        );
    }

    [Fact]
    public void An_annotated_query_result_is_read()
    {
        string rows = Rows(12, row =>
            $",_result,0,{At(0, Exact)},{At(90, Exact)},{At(Minutes[row], Exact)},7.5,power,plug"
        );
        LoadSeries series = Read(
            "#group,false,false,true,true,false,false,true,true"
                + "|,result,table,_start,_stop,_time,_value,_field,_measurement"
                + rows
        );
        Assert.Equal([7.5, 7.5, 7.5, 7.5], Rounded(series));
    }

    [Fact]
    public void Values_may_each_carry_a_unit()
    {
        LoadSeries series = Read($"Time,Plug|{At(0)},850 W|{At(60)},1.20 kW|{At(120)},300 mW");
        Assert.Equal("W", series.Unit.Symbol);
        Assert.Equal([850, 1200, 0.3], Rounded(series));
    }

    private static double[] Rounded(LoadSeries series) =>
        [.. series.Values.ToArray().Select(value => Math.Round(value, 6))];
}
