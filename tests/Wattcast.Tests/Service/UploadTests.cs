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
