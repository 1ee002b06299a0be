using System.IO.Compression;
using System.Text;
using Wattcast.Service.Sql;

namespace Wattcast.Tests.Service;

[Collection(RunningService.Shared)]
public class UploadTests(RunningService service)
{
    private readonly string path = $"series/{Guid.NewGuid()}";

    [Theory]
    [InlineData(
        "",
        """[{"time": "2025-06-04T14:00+02:00", "load": 1.234}, {"time": "2025-06-04T15:00", "load": 2, "temperature": 9}]""",
        "04T14=1.234 04T15=2"
    )]
    [InlineData("", """{"time": "2025-06-04T00:00Z", "load": 7}""", "04T02=7")]
    [InlineData("", "time,load\n2025-06-04 00:00,7", "04T00=7")]
    [InlineData("", "time,load\n2025-06-04 10:00:41,7", "04T10=7")]
    [InlineData("?stamps=end", "time,load\n2025-06-04 10:00:03,7\n2025-06-04 10:59:58,8", "04T09=7 04T10=8")]
    [InlineData("", "time,load,temperature\n2025-06-04 10:00,7,20\n2062-06-04 10:00,,21", "04T10=7")]
    [InlineData("", "time,load\n2025-06-09 11:00,3\n2025-06-01 03:00,1\n2025-06-04 08:00,2", "01T03=1 04T08=2 09T11=3")]
    [InlineData(
        "?sparse=true",
        "time,load\n2025-06-01 03:00,1\n2025-06-02 03:00,2\n2025-06-03 03:00,3",
        "01T03=1 02T03=2 03T03=3"
    )]
    [InlineData("", "time,load\n2025-06-04 10:00,1\n2025-06-04 10:30,2", "04T10=1.5")]
    [InlineData("", "time,load,unit\n2025-06-04 10:00,0.5,MW", "04T10=500")]
    [InlineData("?stamps=end&load=b", "time,a,b\n2025-06-04 10:00,4,5", "04T09=5")]
    [InlineData("?day_first=true&decimal=comma", "time;load\n04/06/2025 10:00;1.234", "04T10=1234")]
    [InlineData("?add=a,b&year=2025", "time,a,b\n06/14 10:00,4,5", "14T10=9")]
    [InlineData("?meter=m&load=7&encoding=utf-8", "time,m,kW\n2025-06-04 10:00,7,5\n2025-06-04 10:00,8,6", "04T10=5")]
    [InlineData(
        "",
        "time,load\n2025-06-04 09:57:30,9\n2025-06-04 09:57:40,4\n2025-06-04 10:30,2\n2025-06-04 12:02,9",
        "04T10=3 04T11=2"
    )]
    public async Task Rows_land_on_the_series_grid(string query, string body, string expected)
    {
        await Create();
        (await service.Client.Call($"POST {path}/readings{query}", body)).Expect(200);
        Assert.Equal(expected, await Stored());
        Assert.Equal(0, (int)(await service.Client.Call($"POST {path}/readings{query}", body)).Json["changed"]);
    }

    [Theory]
    [InlineData("time,load\n2025-06-04 10:07,1", "10:07 does not start one of")]
    [InlineData("time,load\n2025-06-04 10:30,1\n2025-06-04 11:30,1\n2025-06-04 12:30,1", "10:30 does not start one of")]
    [InlineData(
        "time,load\n2025-06-04 10:00,1\n2025-06-04 11:00,1\n2025-06-04 12:00,1\n2025-06-04 13:00,1\n2025-06-04 13:07,1",
        "13:07 does not start one of"
    )]
    [InlineData("time,load\n2025-06-04 10:00,1\n2025-06-04 12:00,1\n2025-06-04 14:00,1", "2h apart")]
    [InlineData("time,load,unit\n2025-06-04 10:00,1,kWh", "is in kWh, and the series is in kW")]
    [InlineData("time,load\n2025-06-04 10:00,1\n2025-06-04 11:00,many", "The upload, line 3")]
    [InlineData(
        """[{"time": "2025-06-04T10:00Z", "load": 1}, {"time": "2025-06-04T11:00Z", "load": "many"}]""",
        "The upload, item 2"
    )]
    [InlineData("""[{"time": "2025""", "not valid JSON")]
    [InlineData("time,load\n2025-06-04 10:00,1\n2062-06-04 10:00,1", "1 load in the future, the first for 2062-06-04")]
    [InlineData("time,load\n2025-06-04 10:15,1", "its own step in the setting uploads")]
    [InlineData("[]", "empty array")]
    [InlineData("", "is empty")]
    public async Task What_does_not_fit_is_refused_whole(string body, string message)
    {
        await Create();
        Assert.Contains(
            message,
            (string)(await service.Client.Call($"POST {path}/readings", body)).Expect(400).Json["detail"]
        );
        Assert.Equal("", await Stored());
    }

    [Fact]
    public async Task The_span_of_an_upload_is_no_evidence_of_end_stamps()
    {
        await Create();
        string rows = Files.Sheets.Rows(24, hour => $"{Files.Sheets.At(60 * hour + 60, "2025-06-dd HH:mm")},7");
        (await service.Client.Call($"POST {path}/readings", "Zeit,kW" + rows.Replace('|', '\n'))).Expect(200);
        Assert.StartsWith("13T01=7", await Stored());
    }

    [Fact]
    public async Task A_file_gives_a_series_its_unit_and_finer_energy_is_added()
    {
        (await service.Client.Call($"PUT {path}", """{"zone": "Europe/Berlin"}""")).Expect(201);
        (
            await service.Client.Call(
                $"POST {path}/readings",
                "time,load,unit\n2025-06-04 10:00,1,kWh\n2025-06-04 10:30,2,kWh"
            )
        ).Expect(200);
        (await service.Client.Call($"PUT {path}", """{"zone": "Europe/Berlin"}""")).Expect(200);
        (await service.Client.Call($"POST {path}/readings?unit=MWh", "time,load\n2025-06-04 11:00,2")).Expect(200);
        Assert.Equal("04T10=3 04T11=2000", await Stored());
    }

    [Theory]
    [InlineData("kWh", "04T10=10", "04T10=14")]
    [InlineData("kW", "04T10=2.5", "04T10=3.5")]
    public async Task Parts_are_collected_until_their_interval_is_whole(string unit, string whole, string corrected)
    {
        string settings = $$$"""{"unit": "{{{unit}}}", "uploads": {"step": "15m", "stamps": "end"}}""";
        (await service.Client.Call($"PUT {path}", settings)).Expect(201);
        async Task<int> Send(string rows, string query = "") =>
            (int)
                (await service.Client.Call($"POST {path}/readings{query}", $"time,load\n{rows}")).Expect(200).Json[
                    "waiting"
                ];

        foreach (string row in new[] { "10:15:02,1", "11:00,4", "10:30,2", "10:30,2" })
            Assert.Equal(1, await Send($"2025-06-04 {row}"));
        Assert.Equal("", await Stored());
        Assert.Equal(0, await Send("2025-06-04 10:45,3"));
        Assert.Equal(whole, await Stored());
        await Send("2025-06-04 10:15,5");
        Assert.Equal(corrected, await Stored());

        const string Hours = "2025-06-04 07:00,1\n2025-06-04 08:00,1\n2025-06-04 09:00,1";
        Assert.Contains(
            "1h apart",
            (await service.Client.Call($"POST {path}/readings", $"time,load\n{Hours}")).Expect(400).Text
        );
        await Send(Hours, "?step=1h&stamps=start");
        Assert.Equal($"04T07=1 04T08=1 04T09=1 {corrected}", await Stored());
    }

    [Fact]
    public async Task A_day_of_25_hours_waits_for_all_of_its_parts()
    {
        const string Settings = """{"zone": "Europe/Berlin", "step": "1d", "unit": "kWh", "uploads": {"step": "1h"}}""";
        (await service.Client.Call($"PUT {path}", Settings)).Expect(201);
        string day = string.Concat(Enumerable.Range(0, 23).Select(hour => $"\n2025-10-26T{hour:00}:00Z,1"));
        (await service.Client.Call($"POST {path}/readings", $"time,load\n2025-10-25T23:00Z,1{day}")).Expect(200);
        Assert.Equal("", await Stored());
        (await service.Client.Call($"POST {path}/readings", "time,load\n2025-10-25T22:00Z,1")).Expect(200);
        Assert.EndsWith("=25", await Stored());
    }

    [Theory]
    [InlineData("""{"uploads": {"step": "40m"}}""", "divides the series")]
    [InlineData("""{"uploads": {"stamps": "middle"}}""", "stamps cannot be")]
    [InlineData("""{"uploads": {"stamp": "end"}}""", "stamp")]
    [InlineData("""{"limit_chance": 50}""", "give 0.2")]
    [InlineData("""{"limit": "NaN"}""", "not a finite number")]
    [InlineData("""{"delay": "soon"}""", "delay cannot be")]
    [InlineData("""{"name": "two\nlines"}""", "name is one line")]
    public async Task A_wrong_setting_is_refused(string settings, string cause) =>
        Assert.Contains(cause, (await service.Client.Call($"PUT {path}", settings)).Expect(400).Text);

    [Fact]
    public async Task A_packed_file_is_read()
    {
        await Create();
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zip.Write(Encoding.UTF8.GetBytes("time,load\n2025-06-04 10:00,1"));
        await service.Client.PostAsync(
            $"{path}/readings",
            new ByteArrayContent(packed.ToArray()),
            TestContext.Current.CancellationToken
        );
        Assert.Equal("04T10=1", await Stored());
    }

    [Fact]
    public async Task Coarser_weather_is_interpolated_and_a_coarser_price_holds()
    {
        await Create();
        (await service.Client.Call($"POST {path}/readings", "time,load\n2025-06-04 10:00,1")).Expect(200);
        (
            await service.Client.Call(
                $"POST {path}/weather",
                "time,Temperature,price\n2025-06-04 10:00,10,1\n2025-06-04 12:00,14,2\n2025-06-04 14:00,16,3"
            )
        ).Expect(200);
        (await service.Client.Call($"POST {path}/weather", """{"time": "2025-06-04T10:00", "holiday": true}""")).Expect(
            200
        );
        var load = await service
            .Get<ReadingStore>()
            .LoadAsync(await service.Get<SeriesStore>().FindAsync(path["series/".Length..]));
        Assert.Equal([10, 12, 14, 15, 16, 16], load.Input("temperature").Values);
        Assert.Equal([1], load.Input("holiday").Values);
        Assert.Equal([1, 1, 2, 2, 3, 3], load.Input("price").Values);
        Assert.Equal("04T10=1", await Stored());
    }

    private async Task Create() =>
        (await service.Client.Call($"PUT {path}", """{"zone": "Europe/Berlin", "unit": "kW"}""")).Expect(201);

    private async Task<string> Stored() =>
        string.Join(
            ' ',
            (await service.Client.Call($"GET {path}/readings", accept: "text/csv"))
                .Lines.Skip(1)
                .Select(line => $"{line[8..13]}={line.Split(',')[1]}")
        );
}
