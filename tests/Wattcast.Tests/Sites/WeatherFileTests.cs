using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

public class WeatherFileTests
{
    // Each gives 10, 15 and 20 °C from midnight on 3 June in Berlin.
    [Theory]
    [InlineData(
        "Datum;Uhrzeit;Außentemperatur|03.06.2025;00:00;10,0|03.06.2025;01:00;15,0|03.06.2025;02:00;20,0|Quelle: Station"
    )]
    [InlineData("Date Time,Temp Max,Temp (°F)|3-Jun-25 12:00 AM,99,50|3-Jun-25 1:00 AM,99,59|3-Jun-25 2:00 AM,99,68")]
    [InlineData("Time (UTC),temp|2025/06/02 22:00,10|2025/06/02 23:00,15|2025/06/03 00:00,20")]
    [InlineData("dt,temp|1748901600,10|1748905200,15|1748908800,20")]
    [InlineData(
        """[{"time":"2025-06-03T00:00","temp":10},{"time":"2025-06-03T01:00","temp":15},{"time":"2025-06-03T02:00","temp":20}]"""
    )]
    [InlineData(
        "latitude,longitude,utc_offset_seconds,timezone|52.5,13.4,0,GMT||time,temperature_2m (°C)"
            + "|2025-06-02T22:00,10|2025-06-02T23:00,15|2025-06-03T00:00,20"
    )]
    public void Weather_is_read_as_it_is_downloaded(string lines)
    {
        KnownInput input = Assert.Single(Read(lines).Inputs);
        Assert.Equal(KnownInput.Temperature, input.Name);
        Assert.Equal([10, 15, 20], input.Values.Select(value => Math.Round(value, 9)));
    }

    [Theory]
    [InlineData("issued")]
    [InlineData("Forecast run")]
    public void The_time_of_issue_is_not_taken_for_the_time(string heading)
    {
        KnownInput input = Read(
            $"{heading},Valid,temp|02.06.2025 06:00,03.06.2025 00:00,10|02.06.2025 12:00,03.06.2025 00:00,11"
        ).Inputs[0];
        Assert.True(input.IsIssued);
    }

    [Theory]
    [InlineData("time,temp|03/06/2025 00:00,1|03/06/2025 01:00,2", "--day-first")]
    [InlineData("time,temp|2025-06-03 00:00,1|2025-06-03 01:00,warm", "line 3: \"warm\"")]
    [InlineData("time,temp|2025-06-03 00:00,1|2025-06-33 01:00,2", "line 3: \"2025-06-33 01:00\" is not a time")]
    [InlineData("time,temp|2025-06-03 00:00,1|2025-06-03 00:00,2", "line 3: 2025-06-03 00:00 comes twice")]
    [InlineData("time,precipitation_probability|2025-06-03 00:00,1", "there is no weather")]
    [InlineData(
        "issued,time,temp|2025-06-02,2025-06-03 00:00,1|,2025-06-03 01:00,2",
        "line 3: the row does not say when"
    )]
    [InlineData("time,temp", "no rows")]
    public void Doubtful_weather_is_refused(string lines, string message) =>
        Assert.Contains(message, Assert.Throws<WattcastException>(() => Read(lines)).Message);

    private static LoadSeries Read(string lines)
    {
        using var tool = new Tool();
        File.WriteAllLines(tool.PathOf("w.csv"), lines.Split('|'));
        return Generated
            .Series(1, zone: "Europe/Berlin")
            .WithWeather(tool.PathOf("w.csv"), TestContext.Current.CancellationToken);
    }
}
