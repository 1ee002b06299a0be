using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The values that the tables of a weather file hold, by station, input, issue and time.</summary>
internal sealed class WeatherValues(string path)
{
    private readonly Dictionary<(string Station, string Name, long? Issued), Dictionary<long, double>> columns = [];

    public bool IsEmpty => columns.Count == 0;

    /// <summary>One column's values by Unix second, to add to.</summary>
    public Dictionary<long, double> Of(string station, string name, long? issued)
    {
        if (!columns.TryGetValue((station, name, issued), out Dictionary<long, double>? values))
            columns[(station, name, issued)] = values = [];
        return values;
    }

    public WeatherTable ToTable(IReadOnlyList<Notice> notices)
    {
        if (columns.Keys.DistinctBy(key => key.Issued is null).Count() > 1)
            throw new WattcastException(
                $"Only some tables in {path} say when they were issued. Put observed weather beside the readings."
            );
        string[] stations = SideBySide();
        int columnsEach = columns.Keys.Max(key => Stations.Parse(key.Name)!.Value.Station);
        if (stations.Length * columnsEach > Stations.Most)
            throw new WattcastException(
                $"{path} has {Wording.Count(stations.Length * columnsEach, "station")}, "
                    + $"and the limit is {Wording.Number(Stations.Most)}. Keep those near the load."
            );

        string NameOf(string station, string name)
        {
            (string kind, int number) = Stations.Parse(name)!.Value;
            return Stations.Name(kind, Math.Max(0, Array.IndexOf(stations, station)) * columnsEach + number);
        }
        WeatherColumn[] named =
        [
            .. from column in columns
            orderby Array.IndexOf(stations, column.Key.Station)
            group column.Value by (Name: NameOf(column.Key.Station, column.Key.Name), column.Key.Issued) into parts
            let samples = parts.SelectMany(part => part).Select(sample => (sample.Key, sample.Value))
            select new WeatherColumn(parts.Key.Name, parts.Key.Issued, new Samples(parts.Key.Name, samples)),
        ];
        return new(path, named, stations.Length == 0 ? notices : [.. notices, Stations.Numbered(stations)]);
    }

    /// <summary>
    /// The stations in the order of their names. None if no two share a time: each
    /// then took over from another.
    /// </summary>
    private string[] SideBySide()
    {
        string[] names = [.. columns.Keys.Select(key => key.Station).Distinct()];
        if (names.Length == 1 || !ShareATime())
            return [];
        return [.. Stations.InOrder(names, name => name)];
    }

    private bool ShareATime()
    {
        // Stations report at different minutes, so it is their spans that are compared.
        var spans = columns
            .GroupBy(column => column.Key.Station, column => column.Value.Keys)
            .Select(station => (First: station.Min(times => times.Min()), Last: station.Max(times => times.Max())))
            .OrderBy(span => span.First)
            .ToArray();
        return spans.Zip(spans.Skip(1)).Any(pair => pair.Second.First <= pair.First.Last);
    }
}
