using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using nietras.SeparatedValues;
using NodaTime;
using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Pretraining.Corpus;

/// <summary>Reads a corpus, laid out as docs/pretrained.md describes. Loads are cleaned as a user's would be.</summary>
internal static class CorpusFolder
{
    public static Source[] Read(string folder, int threads)
    {
        string list = Path.Combine(folder, "series.csv");
        if (!File.Exists(list))
            throw new WattcastException(
                $"{folder} has no series.csv, so it is not a corpus. Name the folder that holds it."
            );
        using JsonDocument sources = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder, "sources.json")));
        HashSet<string> simulated =
        [
            .. sources
                .RootElement.EnumerateObject()
                .Where(source => source.Value.GetProperty("nature").GetString() == "simulated")
                .Select(source => source.Name),
        ];
        return
        [
            .. ReadEntries(list)
                .GroupBy(entry => entry.Source)
                .AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(threads)
                .Select(source => new Source(source.Key, simulated.Contains(source.Key), ReadSeries(folder, source))),
        ];
    }

    private static List<Entry> ReadEntries(string path)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
        List<Entry> entries = [];
        foreach (SepReader.Row row in reader)
        {
            entries.Add(
                new Entry(
                    row["source"].ToString(),
                    row["series"].ToString(),
                    row["country"].ToString(),
                    DateTimeZoneProviders.Tzdb[row["zone"].ToString()],
                    Duration.FromMinutes(row["step_minutes"].Parse<int>()),
                    row["weather_site"].ToString()
                )
            );
        }
        return entries;
    }

    private static ClockSeries[] ReadSeries(string folder, IGrouping<string, Entry> source)
    {
        Table loads = Table.Read(Path.Combine(folder, $"{source.Key}.csv.gz"));
        string weatherPath = Path.Combine(folder, $"{source.Key}.weather.csv.gz");
        Table? weather = File.Exists(weatherPath) ? Table.Read(weatherPath) : null;
        return [.. source.Select(entry => Lay(entry, loads, weather))];
    }

    private static ClockSeries Lay(Entry entry, Table loads, Table? weather)
    {
        long start = loads.Seconds[0];
        long step = (long)entry.Step.TotalSeconds;
        double[] values = new double[(loads.Seconds[^1] - start) / step + 1];
        Array.Fill(values, double.NaN);
        foreach ((long second, double value) in loads.Seconds.Zip(loads.Columns[entry.Series]))
            values[(second - start) / step] = value;

        Dictionary<string, double[]> inputs = [];
        foreach (string name in new[] { KnownInput.Temperature, KnownInput.Irradiance })
        {
            if (
                weather is not null
                && weather.Columns.TryGetValue($"{entry.WeatherSite}.{name}", out List<double>? hourly)
            )
                inputs[name] = [.. values.Select((_, index) => weather.Interpolate(hourly, start + index * step))];
        }
        var load = new LoadSeries(Instant.FromUnixTimeSeconds(start), entry.Step, entry.Zone, values, inputs);
        load = Countries.Codes.Contains(entry.Country) ? load.WithHolidays(entry.Country) : load;
        var history = new History(load, load.Count);
        var clean = CleanHistory.Whole(history);
        return new ClockMap(history, 0, load.Count).Lay(clean.TrustedReadings);
    }

    private sealed record Entry(
        string Source,
        string Series,
        string Country,
        DateTimeZone Zone,
        Duration Step,
        string WeatherSite
    );

    /// <summary>A column of times, as Unix seconds, and columns of numbers.</summary>
    private sealed record Table(List<long> Seconds, Dictionary<string, List<double>> Columns)
    {
        private const int LongestBridgeSeconds = 3 * NodaConstants.SecondsPerHour;

        public static Table Read(string path)
        {
            using var unpacked = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            using SepReader reader = Sep.New(',').Reader().From(unpacked);
            List<double>[] columns = [.. reader.Header.ColNames.Skip(1).Select(_ => new List<double>())];
            List<long> seconds = [];
            foreach (SepReader.Row row in reader)
            {
                seconds.Add(DateTimeOffset.Parse(row[0].Span, CultureInfo.InvariantCulture).ToUnixTimeSeconds());
                for (int column = 0; column < columns.Length; column++)
                    columns[column].Add(row[column + 1].Span.IsEmpty ? double.NaN : row[column + 1].Parse<double>());
            }
            return new Table(seconds, reader.Header.ColNames.Skip(1).Zip(columns).ToDictionary());
        }

        /// <summary>On the line between the rows around a time; NaN if they are far apart.</summary>
        public double Interpolate(List<double> column, long second)
        {
            int found = Seconds.BinarySearch(second);
            if (found >= 0)
                return column[found];
            int after = ~found;
            if (after == 0 || after == Seconds.Count || Seconds[after] - Seconds[after - 1] > LongestBridgeSeconds)
                return double.NaN;
            double share = (double)(second - Seconds[after - 1]) / (Seconds[after] - Seconds[after - 1]);
            return double.Lerp(column[after - 1], column[after], share);
        }
    }
}
