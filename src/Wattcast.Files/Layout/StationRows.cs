namespace Wattcast.Files;

/// <summary>Joins a long table that repeats one load for each of several weather stations.</summary>
internal static class StationRows
{
    /// <summary>One series with every station's weather. Null if the series are not that, but meters.</summary>
    public static RawSeries? Join(IReadOnlyList<RawSeries> stations, RawTable table)
    {
        int[] weather =
        [
            .. Enumerable.Range(0, table.Inputs.Count).Where(slot => IsWeatherOf(stations[0], slot, table)),
        ];
        if (
            stations.Count is < 2 or > Stations.Most
            || weather.Length == 0
            || !stations.All(one => HasLoadsOf(one, stations[0]))
        )
            return null;

        RawSeries[] ordered = [.. Stations.InOrder(stations, station => station.Name)];
        List<(ValueColumn? From, int Slot)> inputs =
        [
            .. Enumerable.Range(0, table.Inputs.Count).Select(slot => (ordered[0].Input(slot), slot)),
        ];
        for (int index = 1; index < ordered.Length; index++)
        {
            foreach (int slot in weather)
                inputs.Add((ordered[index].Input(slot), table.InputSlot(Stations.Name(table.Inputs[slot], index + 1))));
        }
        var joined = new RawSeries(table.MeterOfFile ?? "load", table.Store)
        {
            Unit = ordered[0].Unit,
            UnknownUnit = ordered[0].UnknownUnit,
            IsRunningTotal = ordered[0].IsRunningTotal,
        };
        foreach ((Stamp stamp, int line, int row) in Part.RowsOf(ordered[0]))
        {
            joined.Add(stamp, line, ordered[0].Loads[row]);
            foreach ((ValueColumn? from, int slot) in inputs)
                joined.SetInput(slot, from?[row] ?? double.NaN);
        }
        table.Note(Stations.Numbered([.. ordered.Select(station => station.Name)]));
        return joined;
    }

    private static bool IsWeatherOf(RawSeries series, int slot, RawTable table) =>
        Stations.Parse(table.Inputs[slot])?.Station == 1 && series.Input(slot) is not null;

    private static bool HasLoadsOf(RawSeries series, RawSeries other) =>
        series.Fault is null
        && series.AllStamps.SequenceEqual(other.AllStamps)
        && Enumerable.Range(0, series.Count).All(row => series.Loads[row].Equals(other.Loads[row]));
}
