using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Tests.Files;

public sealed class ClockTests : FileTests
{
    [Theory]
    [InlineData("2025-06-04T14:00:00.000Z")]
    [InlineData("2025-06-04 16:00+02")]
    [InlineData("2025-06-04 08:30:00 -0530")]
    [InlineData("2025-06-03T24:00-14:00")]
    [InlineData("2025-06-04T13:59:59.9999999 UTC")]
    public void Forms_of_one_instant_agree(string text)
    {
        Assert.True(IsoStamp.TryParse(text, out Stamp stamp));
        Assert.Equal(Instant.FromUtc(2025, 6, 4, 14, 0).ToUnixTimeSeconds(), stamp.Seconds);
    }

    [Theory]
    [InlineData(
        "2025-01-01T00:00Z,1|2025-01-01T01:00Z,1",
        "UTC",
        "Europe/London fits too, and its clock differs from 2025-03-30"
    )]
    [InlineData(
        "2025-07-01T00:00+02:00,1|2025-07-01T01:00+02:00,1",
        "UTC+02",
        "Europe/Berlin fits too, and its clock differs from 2025-10-26"
    )]
    [InlineData("2025-03-30T01:00+01:00,1|2025-03-30T03:00+02:00,1", "Europe/Berlin", "fits the stamps")]
    [InlineData("2022-11-06T01:00-04:00,1|2022-11-06T01:00-05:00,1", "America/New_York", "fits the stamps")]
    [InlineData("2025-01-01T00:00+01:00,1|2025-01-01T05:00+05:00,1", "UTC+05", "No zone fits")]
    [InlineData("2025-01-01T00:00,1|2025-01-01T01:00,1", "UTC", "no offset")]
    public void The_zone_follows_from_the_offsets(string rows, string zone, string note)
    {
        LoadSeries series = Read("time,load|" + rows);
        Assert.Equal(zone, series.Zone.Id);
        Assert.Contains(note, series.Notices[0].Message);
    }

    [Theory]
    [InlineData("Europe/Berln", "Europe/Berlin")]
    [InlineData("new york", "America/New_York")]
    [InlineData("Mars/Olympus", "such as")]
    [InlineData("", "such as")]
    public void An_unknown_zone_gets_a_suggestion(string id, string expected) =>
        Assert.Contains(expected, Assert.Throws<OptionException>(() => Zones.Find(id)).Message);

    [Theory]
    [InlineData("01:30,1|02:00,2|02:30,3|02:00,4|02:30,5|03:00,6")]
    [InlineData("01:30,1|02:00,2|02:00,4|02:30,3|02:30,5|03:00,6")]
    [InlineData("03:00,6|02:30,5|02:00,4|02:30,3|02:00,2|01:30,1")]
    [InlineData("01:30,1|02:00,2|02:30,3|02:00,4|02:30,5|03:00,6|01:30,1|02:00,2|02:30,3|02:00,4|02:30,5|03:00,6")]
    public void The_repeated_hour_is_resolved_by_order(string rows)
    {
        LoadSeries series = Read(("time,load|" + rows).Replace("|", "|2025-10-26 "), In("europe/berlin"));
        Assert.Equal([1, 2, 3, 4, 5, 6], series.Values.ToArray());
        Assert.Empty(Said(series.Notices, warnings: true));
    }

    [Fact]
    public void A_reading_in_the_skipped_hour_is_left_out_with_a_warning()
    {
        LoadSeries series = Read(
            "time,load|2025-03-30 01:00,1|2025-03-30 02:00,9|2025-03-30 03:00,2|2025-03-30 04:00,3",
            In("Europe/Berlin") with
            {
                Clock = Zones.Find("Europe/Berlin"),
            }
        );
        Assert.Equal([1, 2, 3], series.Values.ToArray());
        Assert.Contains("skip in Europe/Berlin: meter.csv, line 3", Said(series.Notices, warnings: true));
    }

    [Theory]
    [InlineData(
        "2025-03-08T00:00Z,1|2025-03-09T00:00Z,2|2025-03-10T00:00Z,3",
        "America/New_York",
        "2025-03-08T00:00:00-05:00",
        "that date"
    )]
    [InlineData(
        "2025-03-28T23:00Z,1|2025-03-29T23:00Z,2|2025-03-30T23:00Z,3",
        "Europe/Berlin",
        "2025-03-29T00:00:00+01:00",
        "nearest"
    )]
    [InlineData("2024-09-08,1|2024-09-09,2|2024-09-10,3", "America/Santiago", "2024-09-08T01:00:00-03:00", "")]
    public void Daily_stamps_are_local_days(string rows, string zone, string start, string note)
    {
        LoadSeries series = Read("time,load|" + rows, In(zone));
        Assert.Equal((start, 3, 0), (Start(series), series.Count, series.TimeAt(2).Hour));
        Assert.Contains(note, Said(series.Notices));
    }

    [Fact]
    public void End_stamps_move_back_a_step() =>
        Assert.Equal(
            "2025-01-01T00:00:00+00:00",
            Start(Read("time,load|2025-01-01T00:30,1|2025-01-01T01:00,2", new() { Stamps = Stamps.End }))
        );

    [Fact]
    public void Stamps_between_the_steps_are_never_misread()
    {
        LoadSeries series = Read(Rows([7, .. Enumerable.Range(1, 30).Select(hour => hour * 60), 630]));
        Assert.Equal(("2025-01-01T01:00:00+00:00", 30), (Start(series), series.Count));
        Assert.Contains("line 2; meter.csv, line 33", Said(series.Notices, warnings: true));

        string shifted = Rows(Enumerable.Range(0, 60).Select(hour => hour * 60 + (hour < 40 ? 0 : 10)));
        Assert.Contains(
            "20 readings between the steps of 1h",
            Assert.Throws<WattcastException>(() => Read(shifted)).Message
        );
        string changed = Rows([
            .. Enumerable.Range(0, 48).Select(hour => hour * 60),
            .. Enumerable.Range(192, 200).Select(quarter => quarter * 15),
        ]);
        LoadSeries hourly = Read(changed, new() { Unit = LoadUnit.Parse("kWh") });
        Assert.Equal([.. Enumerable.Repeat(1.0, 48), .. Enumerable.Repeat(4.0, 50)], hourly.Values.ToArray());
        Assert.Contains("from 1h to 15m at 2025-01-03 00:00", Said(hourly.Notices, warnings: true));
    }

    [Fact]
    public void Resampling_adds_energy_and_averages_power_over_local_days()
    {
        string text = Rows(Enumerable.Range(87 * 24 - 6, 80).Select(hour => hour * 60));
        ReadOptions daily = In("Europe/Berlin") with { Step = Duration.FromDays(1) };
        LoadSeries energy = Read(text, daily with { Unit = LoadUnit.Parse("kWh") });
        Assert.Equal("2025-03-29T00:00:00+01:00", Start(energy));
        Assert.Equal([24, 23, 24], energy.Values.ToArray());
        Assert.All(Read(text, daily).Values.ToArray(), mean => Assert.Equal(1, mean, 12));
        Assert.Contains("2 incomplete", Said(energy.Notices));
        Assert.Contains("shared", Said(Read(text, daily with { Zone = Zones.Find("Asia/Kolkata") }).Notices));
        Assert.Throws<WattcastException>(() => Read(text, new() { Step = Duration.FromMinutes(15) }));
        Assert.Throws<OptionException>(() => Read(text, new() { Step = Duration.FromHours(7) }));
    }

    [Fact]
    public void A_resampled_interval_with_a_gap_is_missing()
    {
        LoadSeries series = Read(
            Rows([0, 30, 60, 120, 150]),
            new() { Step = Duration.FromHours(1), Unit = LoadUnit.Parse("Wh") }
        );
        Assert.Equal([2, double.NaN, 2], series.Values.ToArray());
    }

    [Fact]
    public void Resampled_hours_stay_on_the_hour_through_a_half_hour_change()
    {
        ReadOptions hourly = In("Australia/Lord_Howe") with
        {
            Step = Duration.FromHours(1),
            Unit = LoadUnit.Parse("Wh"),
        };
        LoadSeries series = Read(Rows(Enumerable.Range(94 * 48, 97).Select(half => half * 30)), hourly);
        Assert.All(Enumerable.Range(0, series.Count), index => Assert.Equal(0, series.TimeAt(index).Minute));
        Assert.Equal((48, 97), (series.Count, series.Values.ToArray().Sum()));
    }

    // A load of 1 at so many minutes into 2025.
    private static string Rows(IEnumerable<int> minutes) =>
        "time,load"
        + string.Concat(
            minutes.Select(minute => $"|{Instant.FromUtc(2025, 1, 1, 0, 0) + Duration.FromMinutes(minute)},1")
        );
}
