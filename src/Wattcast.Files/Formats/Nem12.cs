using System.Globalization;
using NodaTime;
using NodaTime.Text;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Australia's meter data format: a 200 record opens a channel, a 300 holds a day of it, and 400s give that day's
/// quality.
/// </summary>
internal sealed class Nem12(CellReader cells, ReadOptions options, RawTable table)
{
    private const int MarketOffset = 10 * NodaConstants.SecondsPerHour;
    private const int MinutesPerDay = NodaConstants.MinutesPerDay;
    private const string Cure = "Download the file again.";

    private static readonly LocalDatePattern DatePattern = LocalDatePattern.CreateWithInvariantCulture("uuuuMMdd");

    private readonly Dictionary<string, List<Day>> meters = [];
    private readonly SortedSet<string> leftOut = new(StringComparer.Ordinal);
    private Channel? channel;
    private Day? day;
    private int estimates;

    public static bool Matches(CellReader cells) =>
        cells.Sample.FirstOrDefault(row => row.Any(cell => cell.Length > 0)) switch
        {
            ["100", string version, ..] => version.StartsWith("NEM1", StringComparison.OrdinalIgnoreCase),
            ["200", _, _, _, _, _, _, _, _, ..] => cells.Sample.Any(row => row is ["300", { Length: 8 }, ..]),
            _ => false,
        };

    public static void Read(CellReader cells, ReadOptions options, RawTable table, CancellationToken cancellationToken)
    {
        var file = new Nem12(cells, options, table);
        table.Lines.StartFile(cells.Name);
        bool isClosed = false;
        while (cells.Next())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (cells.IsBlankFrom(0))
                continue;
            file.ReadRecord();
            isClosed = cells[0] is "900";
        }
        if (!isClosed)
            table.Note(
                new(
                    NoticeKind.Gap,
                    "file_cut_short",
                    $"{cells.Name} has no closing 900 record, so it may be cut short. Check its last day.",
                    [("file", cells.Name)],
                    isWarning: true
                )
            );
        file.Finish();
    }

    private void ReadRecord()
    {
        switch (cells[0])
        {
            case "100" when !cells[1].Equals("NEM12", StringComparison.OrdinalIgnoreCase):
                throw cells.Error($"{Wording.Quote(cells[1])} holds no interval readings. Ask for NEM12.");
            case "200":
                (channel, day) = (OpenChannel(), null);
                break;
            case "300" or "400" when channel is null:
                throw cells.Error($"no 200 record says which meter this is. {Cure}");
            case "300" when channel.Unit is not null:
                ReadDay(channel);
                break;
            case "400" when day is not null:
                if (
                    !TryWhole(1, out int first)
                    || !TryWhole(2, out int last)
                    || first > last
                    || last > day.Values.Length
                )
                    throw cells.Error($"the 400 record's intervals are not within the day. {Cure}");
                ApplyQuality(cells[3], day.Values.AsSpan((first - 1)..last));
                break;
            case "100" or "300" or "400" or "500" or "900":
                break;
            default:
                throw cells.Error($"{Wording.Quote(cells[0])} is not a NEM12 record. {Cure}");
        }
    }

    private Channel OpenChannel()
    {
        string meter = cells[1].ToString(),
            suffix = cells[4].ToString().ToUpperInvariant();
        if (meter.Length == 0 || suffix.Length == 0)
            throw cells.Error($"the 200 record names no NMI or no channel. {Cure}");
        bool isNamed = suffix.Equals(options.Load, StringComparison.OrdinalIgnoreCase);
        bool namesChannel = options.Load is [_, _];
        if (namesChannel ? !isNamed : suffix[0] != 'E')
        {
            leftOut.Add(suffix);
            return new(meter, suffix, null, 0);
        }
        if (!TryWhole(8, out int minutes) || MinutesPerDay % minutes != 0)
            throw cells.Error($"{Wording.Quote(cells[8])} is not an interval in minutes that divides a day. {Cure}");
        return new(
            meter,
            suffix,
            LoadUnit.Find(cells[7].ToString())
                ?? throw cells.Error($"{Wording.Quote(cells[7])} is not a unit of load. Ask for the readings in kWh."),
            minutes
        );
    }

    private void ReadDay(Channel open)
    {
        if (
            DatePattern.Parse(cells[1].ToString())
            is not { Success: true, Value: { Year: >= Limits.FirstYear and <= Limits.LastYear } date }
        )
            throw cells.Error($"{Wording.Quote(cells[1])} is not a date such as 20250604. {Cure}");
        double[] values = new double[MinutesPerDay / open.Minutes];
        if (cells[2 + values.Length] is not ['A' or 'E' or 'F' or 'N' or 'S' or 'V', ..])
            throw cells.Error(
                $"the day does not have {Wording.Count(values.Length, "value")} and then a quality flag. {Cure}"
            );
        for (int slot = 0; slot < values.Length; slot++)
        {
            if (!NumberText.TryParse(cells[2 + slot], out values[slot]))
                throw cells.Error($"{Wording.Quote(cells[2 + slot])} is not a number. {Cure}");
        }
        ApplyQuality(cells[2 + values.Length], values);
        if (!meters.TryGetValue(open.Meter, out List<Day>? days))
            meters[open.Meter] = days = [];
        days.Add(day = new(open, date, table.Lines.Number(cells.Line), values));
    }

    private void ApplyQuality(ReadOnlySpan<char> flag, Span<double> values)
    {
        if (flag is ['N', ..])
            values.Fill(double.NaN);
        estimates += flag is ['E' or 'F' or 'S', ..] ? values.Length : 0;
    }

    private bool TryWhole(int column, out int value) =>
        int.TryParse(cells[column], NumberStyles.None, CultureInfo.InvariantCulture, out value) && value > 0;

    private void Finish()
    {
        string others =
            leftOut.Count == 0 ? "" : $" Left out {Wording.List(leftOut)}; --load takes a channel by its name.";
        if (meters.Count == 0)
            throw new WattcastException(
                $"{cells.Name} has no days of {options.Load ?? "consumption (an E channel)"}.{others}"
            );
        string[] used = [.. meters.Values.SelectMany(days => days).Select(each => each.Channel.Suffix).Distinct()];
        table.Decide("layout", "NEM12: a series for each NMI, in market time (UTC+10 all year).");
        table.Decide(
            "load",
            $"The load is {(used.Length > 1 ? "the sum of each NMI's channels" : "channel")} "
                + $"{Wording.List(used)}.{others}"
        );
        if (estimates > 0)
            table.Note(
                new(
                    NoticeKind.Assumed,
                    "readings_estimated",
                    $"{cells.Name} marks {Wording.Count(estimates, "reading")} as estimated. They were kept.",
                    [("file", cells.Name), ("count", estimates)]
                )
            );
        foreach (var (meter, days) in meters)
        {
            if (
                RecordFormats.Wanted(meter, options.Load is [_, _] ? options with { Load = null } : options, table) is
                { } series
            )
                Add(days, series);
        }
    }

    /// <summary>
    /// Adds a meter's channels at their longest interval. A day that one lacks, between its first and last, is missing.
    /// </summary>
    private void Add(List<Day> days, RawSeries series)
    {
        LoadUnit unit = series.Unit ??= days[0].Channel.Unit!;
        if (days.Exists(each => !each.Channel.Unit!.Measures(unit)))
            throw new WattcastException(
                $"{cells.Name}: NMI {Wording.Quote(series.Name)} mixes power and energy. Name a channel with --load."
            );
        var spans = days.GroupBy(each => each.Channel.Suffix, each => each.Date)
            .Select(dates => (First: dates.Min(), Last: dates.Max()))
            .ToList();
        foreach (var same in days.GroupBy(each => each.Date).OrderBy(same => same.Key))
        {
            Day[] parts = [.. same.GroupBy(each => each.Channel.Suffix).Select(versions => versions.Last())];
            if (parts.Length < same.Count())
                table.Note(
                    new(
                        NoticeKind.Duplicate,
                        "days_repeated",
                        $"{cells.Name} gives some days of a channel twice. The later record was kept.",
                        [("file", cells.Name)]
                    )
                );
            int slots = parts.Min(part => part.Values.Length);
            if (Array.Exists(parts, part => part.Values.Length % slots != 0))
                throw new WattcastException(
                    $"{table.Lines.Place(parts[0].Line)}: the channels' intervals do not fit. Name one with --load."
                );
            bool isWhole = parts.Length == spans.Count(span => span.First <= same.Key && same.Key <= span.Last);
            long midnight = same.Key.AtMidnight().InUtc().ToInstant().ToUnixTimeSeconds();
            for (int slot = 0; slot < slots; slot++)
            {
                double sum = isWhole ? 0 : double.NaN;
                foreach (Day part in parts)
                {
                    int width = part.Values.Length / slots;
                    foreach (double value in part.Values.AsSpan(slot * width, width))
                        sum += value * (part.Channel.Unit!.Factor / unit.Factor) / (unit.IsEnergy ? 1 : width);
                }
                series.Add(new(midnight + slot * (TimeGrid.SecondsPerDay / slots), MarketOffset), parts[0].Line, sum);
            }
        }
    }

    /// <summary>It has no unit if it is left out.</summary>
    private sealed record Channel(string Meter, string Suffix, LoadUnit? Unit, int Minutes);

    private sealed record Day(Channel Channel, LocalDate Date, int Line, double[] Values);
}
