using System.Globalization;
using CsCheck;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Files;

public sealed class RoundTripTests : FileTests
{
    private static readonly string[] ZoneIds =
    [
        "UTC",
        "Europe/Berlin",
        "America/St_Johns",
        "Australia/Lord_Howe",
        "America/Santiago",
        "America/Havana",
        "Asia/Kathmandu",
        "Africa/Casablanca",
        "Pacific/Chatham",
    ];

    private static readonly int[] Steps = [1, 5, 7, 15, 30, 60, 120, 180, 360, 720, 1440];

    [Fact]
    public void Shuffled_and_repeated_rows_read_back() =>
        ForSeeds(random =>
        {
            var (grid, values) = RandomSeries(random);
            string[] rows =
            [
                .. values
                    .Index()
                    .Where(row => !double.IsNaN(row.Item) || random.Next(2) == 0)
                    .Select(row => Row(TimeText.Iso(grid.Zoned(row.Index).ToOffsetDateTime()), row.Item))
                    .SelectMany(row => Enumerable.Repeat(row, random.Next(1, 3))),
            ];
            random.Shuffle(rows);
            string text = "time,load|" + string.Join('|', rows);
            AssertSame(grid, values, Read(text, new() { Zone = grid.Zone }));
            AssertSame(grid, values, Read(text));
        });

    [Fact]
    public void Stamps_with_no_offset_read_back_in_either_direction() =>
        ForSeeds(random =>
        {
            var (grid, values) = RandomSeries(random);
            IEnumerable<string> rows = values.Select((value, index) => Row(TimeText.Short(grid.Zoned(index)), value));
            AssertSame(
                grid,
                values,
                Read(
                    "time,load|" + string.Join('|', random.Next(2) == 0 ? rows : rows.Reverse()),
                    new() { Zone = grid.Zone }
                )
            );
        });

    [Fact]
    public void A_damaged_file_gives_a_series_or_a_clear_error() =>
        ForSeeds(random =>
        {
            var (grid, values) = RandomSeries(random);
            char[] text =
            [
                .. "time,load|"
                    + string.Join(
                        '|',
                        values
                            .Take(random.Next(2, 30))
                            .Select((value, index) => Row(TimeText.Iso(grid.Zoned(index).ToOffsetDateTime()), value))
                    ),
            ];
            for (int damage = random.Next(1, 4); damage > 0; damage--)
                text[random.Next(text.Length)] = random.GetItems<char>("0123456789,|\"-:+ T", 1)[0];
            Exception error = Record.Exception(() =>
                Read(new string(text), new() { Zone = random.Next(2) == 0 ? grid.Zone : null })
            );
            Assert.True(
                error is null || error is WattcastException && error.Message.Contains("meter.csv"),
                error?.ToString()
            );
        });

    [Fact]
    public void Numbers_are_read_as_the_runtime_reads_them() =>
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[0, 12])
            .ForAll(
                (number, decimals) =>
                {
                    string text = number.ToString("F" + decimals, CultureInfo.InvariantCulture);
                    Assert.True(NumberText.TryParse(text, out double read));
                    Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), read);
                },
                cases: 2000
            );

    private static void ForSeeds(Action<Random> check) =>
        Assert.All(Enumerable.Range(0, 300), seed => check(new Random(seed)));

    // Most series run through a clock change.
    private static (TimeGrid Grid, double[] Values) RandomSeries(Random random)
    {
        DateTimeZone zone = Zones.Find(ZoneIds[random.Next(ZoneIds.Length)]);
        int minutes = Steps[random.Next(Steps.Length)],
            count = random.Next(20, 200);
        Instant near = Instant.FromUtc(random.Next(2019, 2025), random.Next(1, 13), 1, 0, 0);
        near = zone.GetZoneInterval(near) is { HasEnd: true } interval ? interval.End : near;
        Instant midnight = zone.AtStartOfDay(near.InZone(zone).Date.PlusDays(-2)).ToInstant();
        var grid = new TimeGrid(
            midnight,
            Duration.FromMinutes(minutes),
            zone,
            followsClock: minutes > 60 && random.Next(2) == 0
        );
        double[] values =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                    index > 0 && index < count - 1 && random.Next(10) == 0
                        ? double.NaN
                        : Math.Round(random.NextDouble() * 200 - 50, random.Next(2, 15))
                ),
        ];
        return (grid.From(grid.IndexOf(near) - random.Next(count)), values);
    }

    private static string Row(string time, double value) => FormattableString.Invariant($"{time},{value}");

    private void AssertSame(TimeGrid grid, double[] values, LoadSeries series)
    {
        Assert.Equal("", Said(series.Notices, warnings: true));
        Assert.Equal(values, series.Values.ToArray());
        // A zone that was found from the offsets is only known to agree where there are rows.
        int[] known =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(index => series.Zone == grid.Zone || !double.IsNaN(values[index])),
        ];
        Assert.Equal(known.Select(index => grid.Zoned(index).ToOffsetDateTime()), known.Select(series.TimeAt));
    }
}
