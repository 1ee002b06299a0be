using System.Globalization;
using CsCheck;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Files;

public sealed class StampDialectTests : FileTests
{
    private static readonly string[] ZoneIds =
    [
        "UTC",
        "Europe/Berlin",
        "Europe/Dublin",
        "America/Chicago",
        "Australia/Adelaide",
        "Asia/Kolkata",
        "Pacific/Auckland",
        "America/St_Johns",
    ];

    // A heading, and a row's time from the start and the end of its interval.
    private static readonly (string Heading, Func<ZonedDateTime, ZonedDateTime, string> Write)[] Dialects =
    [
        ("Zeitstempel", (start, _) => Show(start, "dd.MM.yyyy HH:mm")),
        ("Timestamp", (start, _) => Show(start, "M/d/yy h:mm:ss tt")),
        ("Date;Heure", (start, _) => Show(start, "dd/MM/yyyy';'HH'h'mm")),
        ("when", (start, _) => Show(start, "ddd, d MMM yyyy HH:mm:ss o<m>")),
        ("Date", (start, _) => Show(start, "MMMM d, yyyy h:mm tt")),
        ("datetime", (start, _) => Show(start, "yyyyMMddHHmm")),
        ("Datum;Uhrzeit", (start, _) => Show(start, "yyyyMMdd';'HHmm")),
        ("Year;Month;Day;Hour;Minute", (start, _) => Show(start, "yyyy';'M';'d';'H';'m")),
        ("ts", (start, _) => $"{start.ToInstant().ToUnixTimeSeconds()}"),
        ("ts", (start, _) => $"{start.ToInstant().ToUnixTimeMilliseconds()}"),
        ("Date", (start, _) => start.ToDateTimeUnspecified().ToOADate().ToString("F8", CultureInfo.InvariantCulture)),
        ("Time (UTC)", (start, _) => Show(start.WithZone(DateTimeZone.Utc), "yyyy/MM/dd HH:mm")),
        ("End time", (_, end) => Show(end, "dd-MMM-yy HH:mm")),
        ("Interval ending", (start, end) =>
            Show(end.ToInstant().WithOffset(start.Offset).InFixedZone(), "yyyy-MM-dd HH:mm")
        ),
        ("Ende", (_, end) => Show(end.PlusSeconds(-60), "dd.MM.yyyy HH:mm")),
        ("MTU", (start, end) => $"{Show(start, "dd.MM.yyyy HH:mm")} - {Show(end, "dd.MM.yyyy HH:mm")}"),
        ("Date;Interval", (start, end) => $"{Show(start, "yyyy-MM-dd';'HH:mm")}-{Show(end, "HH:mm")}"),
        ("To;From", (start, end) => $"{Show(end, "yyyy-MM-dd HH:mm")};{Show(start, "yyyy-MM-dd HH:mm")}"),
        ("Date;Period", (start, end) =>
            $"{Show(start, "yyyy-MM-dd")};{(int)((start - start.Zone.AtStartOfDay(start.Date)) / (end - start)) + 1}"
        ),
        ("Logged", (start, _) =>
            Show(start.PlusSeconds(start.ToInstant().ToUnixTimeSeconds() / 60 % 7), "yyyy-MM-dd HH:mm:ss o<m>")
        ),
    ];

    [Fact]
    public void Any_dialect_reads_back_through_a_clock_change() =>
        Gen.Select(OneOf(ZoneIds), OneOf(15, 30, 60), Gen.Int[0, Dialects.Length - 1], Gen.Int[0, 700], Gen.Bool)
            .ForAll(
                (id, minutes, dialect, day, newestFirst) =>
                {
                    DateTimeZone zone = Zones.Find(id);
                    Instant near = Instant.FromUtc(2022, 1, 1, 0, 0) + Duration.FromDays(day);
                    Instant change = zone.GetZoneInterval(near) is { HasEnd: true } interval ? interval.End : near;
                    ZonedDateTime first = zone.AtStartOfDay(change.InZone(zone).Date.PlusDays(-2));
                    double[] loads =
                    [
                        .. Enumerable.Range(0, 4 * 1440 / minutes).Select(index => 100.0 + index * 37 % 101),
                    ];
                    IEnumerable<string> rows = loads.Select(
                        (load, index) =>
                            $"|{Dialects[dialect].Write(first.PlusMinutes(index * minutes), first.PlusMinutes((index + 1) * minutes))};{load}"
                    );

                    LoadSeries read = Read(
                        $"{Dialects[dialect].Heading};load{string.Concat(newestFirst ? rows.Reverse() : rows)}",
                        In(id)
                    );
                    Assert.Equal(first.ToOffsetDateTime(), read.TimeAt(0));
                    Assert.Equal(loads, read.Values.ToArray());
                    Assert.Empty(Said(read.Notices, warnings: true));
                },
                cases: 200
            );

    [Fact]
    public void Damaged_stamps_are_read_or_refused()
    {
        const string Letters = "0123456789-/.:, +TZAPMh()[]*年é";
        var random = new Random(7);
        ZonedDateTime time = Instant.FromUtc(2024, 2, 29, 23, 0).InUtc();
        for (int trial = 0; trial < 30_000; trial++)
        {
            string text = Dialects[trial % Dialects.Length].Write(time, time.PlusHours(1));
            for (int edit = random.Next(1, 4), at; edit > 0 && text.Length > 0; edit--)
                text = text.Remove(at = random.Next(text.Length), random.Next(2))
                    .Insert(at, random.Next(4) == 0 ? "" : $"{Letters[random.Next(Letters.Length)]}");
            if (StampText.TryParse(text, new(null, trial % 3 == 0, trial % 7 == 0), out StampParts parts))
                Assert.True(
                    parts.Seconds is >= -1 and <= 86_400
                        && parts.Year + parts.Seconds >= 0
                        && Math.Max(parts.Day, parts.Month) <= 31,
                    text
                );
            if (trial % 101 == 0)
            {
                string rows =
                    $"time;load|{text};1|{Dialects[trial % Dialects.Length].Write(time.PlusHours(1), time.PlusHours(2))};2";
                Assert.True(Record.Exception(() => Read(rows)) is null or WattcastException, text);
            }
        }
    }

    [Theory]
    [InlineData("time;load|03/04/2025 23:00;1|04/04/2025 00:00;2", "UTC", "2025-04-03T23:00:00+00:00")]
    [InlineData(
        "time;load|03/04/2025 23:00;1|03/04/2025 24:00;2|03/05/2025 01:00;3",
        "UTC",
        "2025-03-04T22:00:00+00:00"
    )]
    [InlineData("time;load|25-03-14 23:00;1|25-03-15 00:00;2", "UTC", "2025-03-14T23:00:00+00:00")]
    [InlineData("time;load|3 März 2025 1:00;1|3 März 2025 2:00;2", "UTC", "2025-03-03T01:00:00+00:00")]
    [InlineData(
        "time;load|2025-01-05 01:00 CST;1|2025-01-05 02:00 CST;2",
        "Asia/Shanghai",
        "2025-01-05T01:00:00+08:00"
    )]
    [InlineData(
        "time;load|2025-01-05 01:00 CST;1|2025-01-05 02:00 CST;2",
        "America/New_York",
        "2025-01-05T02:00:00-05:00"
    )]
    [InlineData("time;load|2025-01-05 00:59;1|2025-01-05 01:59;2", "UTC", "2025-01-05T00:00:00+00:00")]
    [InlineData(
        "time;load|2025-01-05 21:00;1|2025-01-05 22:00;2|2025-01-05 23:00;3|2025-01-05 00:00;4|2025-01-06 01:00;5",
        "UTC",
        "2025-01-05T20:00:00+00:00"
    )]
    [InlineData(
        "Hour Ending;load|11/05/2023 02:00 DST;2|11/05/2023 02:00;1|11/05/2023 03:00;3|11/13/2023 03:00;",
        "America/Chicago",
        "2023-11-05T01:00:00-05:00"
    )]
    [InlineData(
        "time;load|2025-03-30 01:00;1|2025-03-30 02:00;2|2025-03-30 03:00;3",
        "Europe/Berlin",
        "2025-03-30T01:00:00+01:00"
    )]
    [InlineData(
        "time;load|2025-01-05 00:59:58;1|2025-01-05 02:00:03;2|2025-01-05 03:00:00;3",
        "UTC",
        "2025-01-05T01:00:00+00:00"
    )]
    public void Rows_start_where_a_careful_reader_would_start_them(string text, string zone, string start)
    {
        LoadSeries series = Read(text, In(zone));
        Assert.Equal((start, Duration.FromHours(1)), (Start(series), series.Step));
        Assert.Equal(
            Enumerable.Range(1, text.Split('|').Count(row => char.IsDigit(row[^1]))).Select(load => (double)load),
            series.Values.ToArray()
        );
    }

    [Theory]
    [InlineData("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25")]
    [InlineData("1 2 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24")]
    [InlineData("1 2 2* 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24")]
    [InlineData("1 2 25 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24")]
    [InlineData("0 1 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23")]
    public void The_long_day_is_read_however_its_hours_are_numbered(string hours)
    {
        string rows = string.Concat(hours.Split(' ').Select((hour, index) => $"|2023-11-05;{hour};{100 + index}"));
        LoadSeries series = Read("Date;Hour;load" + rows, In("America/Los_Angeles"));
        Assert.Equal("2023-11-05T00:00:00-07:00", Start(series));
        Assert.Equal(Enumerable.Range(100, 25).Select(load => (double)load), series.Values.ToArray());
    }

    [Fact]
    public void An_autumn_with_no_repeated_hour_gets_a_warning() =>
        Assert.Contains(
            "--clock",
            Said(
                Read(
                    "time;load|2025-10-26 01:00;1|2025-10-26 02:00;2|2025-10-26 03:00;3|2025-10-26 04:00;4",
                    In("Europe/Berlin")
                ).Notices,
                warnings: true
            )
        );

    [Theory]
    [InlineData(
        "time;load|03/04/2025 01:00;1|03/04/2025 02:00;2",
        "could be 3 April or March 4, and no later date settles it. Add --day-first"
    )]
    [InlineData("time;load|13/04/2025 01:00;1|04/14/2025 02:00;2", "Write all dates in one way")]
    [InlineData("time;load|2025-01-05 01:00 IST;1|2025-01-05 02:00 IST;2", "--zone")]
    [InlineData("date;hour;load|2025-01-05;5;10|2025-01-05;6;20", "--stamps")]
    public void What_is_left_open_is_refused(string text, string says) =>
        Assert.Contains(says, Assert.Throws<WattcastException>(() => Read(text)).Message);

    [Theory]
    [InlineData("100.1 100.3 101 103", "0.2 0.7 2 NaN")]
    [InlineData("100 101 0 0 104 105", "1 NaN NaN NaN 1 NaN")]
    [InlineData("100 101 9999 103 104", "1 NaN NaN 1 NaN")]
    [InlineData("100 101 2 3 5", "1 NaN 1 2 NaN")]
    [InlineData("0 2 4 6 0 2 4 6", "2 2 2 NaN 2 2 2 NaN")]
    [InlineData("100 101 NaN 105 106", "1 NaN NaN 1 NaN")]
    public void Running_totals_are_differenced_through_dips_resets_and_gaps(string totals, string expected)
    {
        static double[] Numbers(string text) =>
            [.. text.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        double[] values = Numbers(totals);
        RegisterDifferences.Take(
            values,
            new TimeGrid(NodaConstants.UnixEpoch, Duration.FromHours(1), DateTimeZone.Utc),
            []
        );
        Assert.Equal(Numbers(expected), values);
    }

    [Fact]
    public void A_change_of_step_keeps_the_energy() =>
        Gen.Select(OneOf((60, 15), (15, 60), (30, 10), (5, 30)), Gen.Int[26, 60], Gen.Int[26, 60], Gen.Bool)
            .ForAll(
                (steps, before, after, ends) =>
                {
                    Instant start = Instant.FromUtc(2025, 1, 1, 0, 0),
                        time = start;
                    int[] lengths =
                    [
                        .. Enumerable.Repeat(steps.Item1, before * 60 / steps.Item1),
                        .. Enumerable.Repeat(steps.Item2, after * 60 / steps.Item2),
                    ];
                    string rows = string.Concat(
                        lengths.Select(length =>
                            $"|{(time += Duration.FromMinutes(length)) - Duration.FromMinutes(ends ? 0 : length)},{length},kWh"
                        )
                    );
                    LoadSeries read = Read(
                        "time,load,unit" + rows,
                        new() { Stamps = ends ? Stamps.End : Stamps.Start }
                    );
                    int longest = Math.Max(steps.Item1, steps.Item2);
                    Assert.Equal((start, (before + after) * 60 / longest), (read.TimeAt(0).ToInstant(), read.Count));
                    Assert.All(read.Values.ToArray(), energy => Assert.Equal(longest, energy, 9));
                },
                cases: 30
            );

    private static Gen<T> OneOf<T>(params T[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static string Show(ZonedDateTime time, string pattern) =>
        time.ToString(pattern, CultureInfo.InvariantCulture);
}
