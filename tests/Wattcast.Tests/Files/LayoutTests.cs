using System.Globalization;
using CsCheck;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Files;

public sealed class LayoutTests : FileTests
{
    private const string A = "2025-01-13 00:00",
        B = "2025-01-13 01:00",
        C = "2025-01-13 02:00";

    [Theory]
    [InlineData($"{A},1|{B},2|{C},3", "")]
    [InlineData($"My meter||{A},1|{B},2|{C},3", "")]
    [InlineData(
        $"From,2025-01-13|To,2025-01-14|Unit,kWh||Date,Value|{A},1|{B},2|{C},3|Total,6|No liability is accepted",
        "kWh"
    )]
    [InlineData($"Contracted power (kW),6|Date,Value|{A},1||Date,Value|{B},2|{C},3", "")]
    [InlineData($"Zeit;Einspeisung;Bezug|;kWh;kWh|{A};9;1|{B};9;2|{C};9;3", "kWh")]
    [InlineData($"Fecha;Previsión (MW);Precio;Demanda real (MW)|{A};9;9;1|{B};9;9;2|{C};9;9;3", "MW")]
    [InlineData($"Timestamp,Meter ID,Reactive (kvarh),Active (kWh)|{A},77,9,1|{B},77,9,2|{C},77,9,3", "kWh")]
    [InlineData(
        $"Tijd,Verbruik dal (kWh),Verbruik piek (kWh),Teruglevering dal (kWh)|{A},1,,9|{B},1,1,9|{C},,3,9",
        "kWh"
    )]
    [InlineData($"Time,Value,Unit|{A},9,kvarh|{A},1,kWh|{B},9,kvarh|{B},2,kWh|{C},9,kvarh|{C},3,kWh", "kWh")]
    [InlineData(
        $"Time,Direction,kWh|{A},Export,9|{B},Export,9|{C},Export,9|{A},Import,1|{B},Import,2|{C},Import,3",
        "kWh"
    )]
    [InlineData($"Time,OBIS,Wert|{A},1-1:1.29.0,1|{B},1-1:1.29.0,2|{C},1-1:1.29.0,3", "")]
    [InlineData($"Import|Time,kWh|{A},1|{B},2|{C},3||Export|Time,kWh|{A},9|{B},9|{C},9", "kWh")]
    [InlineData($"Time,Received (Wh)|{A},9|{B},9|{C},9||Time,Delivered (Wh)|{A},1|{B},2|{C},3", "Wh")]
    [InlineData($"Time,Region,MW|{A},N,1|{A},Total,1|{B},N,1|{B},Total,2|{C},N,1|{C},Total,3", "MW")]
    [InlineData($"Zeit;Zählerstand (kWh)|{A};100|{B};101|{C};103|2025-01-13 03:00;106", "kWh")]
    [InlineData($"Time,Mode,Usage (kWh),NSX|{A},Light load,1,5|{B},Heavy load,2,6|{C},Light load,3,7", "kWh")]
    [InlineData("Day: 2025-01-13|Time,kWh|00:00,1|01:00,2|02:00,3||Day: 2025-01-14|Time,kWh|00:00,", "kWh")]
    [InlineData($"Time,Usage (K Wh)|{A},1|{B},2|{C},3", "kWh")]
    [InlineData($"Time,Demand (kW),Usage (kWh)|{A},4,1|{B},8,2|{C},12,3", "kWh")]
    public void The_consumption_is_found(string text, string unit)
    {
        LoadSeries series = Read(text);
        Assert.Equal([1, 2, 3], series.Values.ToArray());
        Assert.Equal((unit, "2025-01-13T00:00"), (series.Unit.Symbol, Start(series)[..16]));
    }

    [Theory]
    [InlineData(
        $"Time,Market Demand,Local Demand|{A},1,2|{B},1,2",
        "\"Market Demand\", \"Local Demand\". Name one with --load"
    )]
    [InlineData("Timestamp,Usage", "no rows")]
    [InlineData($"Time,Load forecast,Price|{A},1,2|{B},1,2", "no column of consumption")]
    [InlineData($"Time,Consumption,Other|{A},,2|{B},,2", "no readings")]
    [InlineData($"Time,Usage|{A},1|oops,2|{B},1|{C},1|2025-01-13 03:00,1|2025-01-13 04:00,1", "line 3")]
    [InlineData($"Time,Import,Export|{A},1,2|Time,Export,Import|{B},2,1", "another order")]
    public void What_is_unclear_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<WattcastException>(() => Read(text)).Message);

    [Fact]
    public void A_status_can_void_a_value() =>
        Assert.Equal(
            [1, double.NaN, 3],
            Read($"Time,kWh,Status|{A},1,Valid|{B},0,Missing|{C},3,Estimated").Values.ToArray()
        );

    [Fact]
    public void Ten_thousand_kilowatts_become_megawatts()
    {
        LoadSeries series = Read($"日時,予測値(万kW),実績(万kW)|{A},9,1|{B},9,2");
        Assert.Equal(("MW", 20), (series.Unit.Symbol, series.Values[1]));
    }

    [Fact]
    public void Weather_is_known_by_its_usual_names()
    {
        LoadSeries series = Read(
            $"Time,Usage,Indoor temp,Outdoor Temp (°F),Windgeschwindigkeit|{A},1,70,32,3|{B},2,70,50,4"
        );
        Assert.Equal(["temperature", "wind_speed"], series.Inputs.Select(input => input.Name));
        Assert.Equal([0, 10], series.Inputs[0].Values);
    }

    [Fact]
    public void Meters_are_kept_apart_however_far_down_the_next_one_starts()
    {
        string Rows(int meter) =>
            string.Concat(Enumerable.Range(0, 600).Select(hour => $"|{meter},{Time(hour)},{meter}"));
        using LoadTable table = Open(new(), "MPAN,Start,kWh" + Rows(11) + Rows(12));
        Assert.Equal(["11", "12"], table.Names);
        using LoadTable wide = Open(new(), $"Time,MT_001,MT_002|{A},1,2|{B},1,2");
        Assert.Equal(["MT_001", "MT_002"], wide.Names);
    }

    [Fact]
    public void Numbered_hours_count_on_through_a_clock_change()
    {
        string Day(string date, int hours) => $"|{date},{string.Join(',', Enumerable.Range(1, hours))}";
        string text =
            "Date,"
            + string.Join(',', Enumerable.Range(1, 25).Select(hour => $"H{hour}"))
            + Day("2024-10-27", 25)
            + Day("2024-10-28", 24);
        Assert.Equal(
            [.. Enumerable.Range(1, 25), .. Enumerable.Range(1, 24)],
            Read(text, In("Europe/Madrid")).Values.ToArray().Select(value => (int)value)
        );
        Assert.Contains("--zone", Assert.Throws<WattcastException>(() => Read(text)).Message);
    }

    [Fact]
    public void A_random_series_is_read_back_from_any_layout_and_dialect() =>
        Gen.Select(Gen.Int[1, 99_999].Array[72], Gen.Int[0, 8], Gen.Int[0, 2], Gen.Bool, Gen.Bool)
            .ForAll(
                (hundredths, layout, dialect, framed, newestFirst) =>
                {
                    string Number(int value) =>
                        (value / 100.0)
                            .ToString("0.00", CultureInfo.InvariantCulture)
                            .Replace('.', dialect == 1 ? ',' : '.');
                    List<string[]> rows = Table(layout, hundredths, Number);
                    if (newestFirst)
                        rows.Reverse(1, rows.Count - 1);
                    if (framed)
                        rows =
                        [
                            ["Customer", "A. N. Other"],
                            ["Created", "2025-02-01"],
                            [],
                            .. rows[..3],
                            [],
                            rows[0],
                            .. rows[3..],
                            ["End of report"],
                        ];
                    LoadSeries series = Read(string.Join('|', rows.Select(row => string.Join(",;\t"[dialect], row))));
                    Assert.Equal("2025-01-13T00:00", Start(series)[..16]);
                    Assert.Equal(hundredths, series.Values.ToArray().Select(value => (int)Math.Round(value * 100)));
                },
                cases: 120
            );

    private static List<string[]> Table(int layout, int[] loads, Func<int, string> number)
    {
        IEnumerable<int> hours = Enumerable.Range(0, loads.Length);
        IEnumerable<string[]> Each(Func<int, int, string[]> row) =>
            hours.Select(hour => (string[])[Time(hour), .. row(hour, loads[hour])]);
        IEnumerable<string[]> days = loads
            .Chunk(24)
            .Select((day, index) => (string[])[Time(24 * index)[..10], .. day.Select(number), number(day.Sum())]);
        return layout switch
        {
            0 =>
            [
                ["Time", "Forecast", "Cost", "Usage"],
                .. Each((_, load) => [number(load + 7), number(5), number(load)]),
            ],
            1 =>
            [
                ["Time", "East", "Grid", "West"],
                .. Each((_, load) => [number(load / 3), number(load), number(load - load / 3)]),
            ],
            2 =>
            [
                ["Time", "Kind", "kWh"],
                .. Each((_, _) => ["Injection", number(5)]),
                .. Each((_, load) => ["Offtake", number(load)]),
            ],
            3 =>
            [
                ["Time", "Register", "kWh"],
                .. Each((hour, load) => [hour % 24 < 7 ? "Import night" : "Import day", number(load)]),
            ],
            4 =>
            [
                ["Zeit", "Bezug HT", "Bezug NT"],
                .. Each((_, load) => [number(load / 2), number(load - load / 2)]),
            ],
            5 =>
            [
                ["Time", "Value"],
                .. Enumerable
                    .Range(0, loads.Length + 1)
                    .Select(hour => new[] { Time(hour), number(5_000_000 + loads[..hour].Sum()) }),
            ],
            6 =>
            [
                ["Date", .. Enumerable.Range(1, 24).Select(hour => $"{hour:00}:00"), "Total"],
                .. days,
            ],
            7 =>
            [
                ["Date", .. Enumerable.Range(1, 24).Select(hour => $"HE{hour}"), "Total"],
                .. days,
            ],
            _ =>
            [
                ["Time", "Area", "Demand"],
                .. Each((_, load) => ["N", number(load / 3)]),
                .. Each((_, load) => ["UK", number(load)]),
                .. Each((_, load) => ["S", number(load - load / 3)]),
            ],
        };
    }

    private static string Time(int hour) =>
        new DateTime(2025, 1, 13).AddHours(hour).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
}
