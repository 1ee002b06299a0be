using System.Data.Common;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>Every weather forecast that a series was sent, so that each origin sees those that existed then.</summary>
internal sealed class IssuedWeatherStore(Database database)
{
    private const string Source = "the issued weather";

    /// <summary>A value replaces the one that its issue had for its time.</summary>
    /// <returns>How many values were new or different.</returns>
    /// <exception cref="WattcastException">A forecast was issued in the future, or is decades from its issue.</exception>
    public static async Task<int> AddAsync(
        DbTransaction transaction,
        SeriesRow row,
        IReadOnlyList<WeatherColumn> columns,
        Instant now
    )
    {
        int changed = 0;
        foreach (WeatherColumn column in columns)
        {
            long issued = column.Issued ?? throw Refusal("does not say when each row was issued. Fill that in");
            if (issued > ReadingChange.LatestStart(now))
                throw Refusal($"was issued at {Wording.Time(issued, row.Setup.Zone)}, in the future. Check the zone");
            List<byte[]> stored = await transaction.QueryAsync<byte[]>(
                "SELECT content FROM issued_weather WHERE series_id = @Id AND issued = @issued AND name = @Name",
                new
                {
                    row.Id,
                    issued,
                    column.Name,
                }
            );
            SortedDictionary<int, float> values = stored is [var content] ? Unpack(content) : [];
            int before = changed;
            foreach ((long time, double value) in column.Samples.All)
            {
                if (Math.Abs(time - issued) > int.MaxValue)
                    throw Refusal(
                        $"is for {Wording.Time(time, row.Setup.Zone)}, decades from its issue. Check the year"
                    );
                int lead = (int)(time - issued);
                if (!values.TryGetValue(lead, out float old) || old != (float)value)
                    changed++;
                values[lead] = (float)value;
            }
            if (changed == before)
                continue;
            await transaction.ExecuteAsync(
                """
                INSERT INTO issued_weather (series_id, issued, name, reaches, content)
                VALUES (@Id, @issued, @Name, @reaches, @content)
                ON CONFLICT (series_id, issued, name) DO UPDATE SET reaches = excluded.reaches, content = excluded.content
                """,
                new
                {
                    row.Id,
                    issued,
                    column.Name,
                    reaches = issued + values.Keys.Last(),
                    content = Pack(values),
                }
            );
        }
        return changed;
    }

    /// <summary>The readings with the forecasts that reach them.</summary>
    public async Task<LoadSeries> AddToAsync(SeriesRow row, LoadSeries load)
    {
        var issues = await database.QueryAsync<(long Issued, string Name, byte[] Content)>(
            "SELECT issued, name, content FROM issued_weather WHERE series_id = @Id AND reaches >= @from",
            new { row.Id, from = load.Grid[0].ToUnixTimeSeconds() }
        );
        WeatherColumn[] columns =
        [
            .. from issue in issues
            orderby issue.Issued
            let values = Unpack(issue.Content)
                .Select(one => (issue.Issued + one.Key, ForecastContent.Widened(one.Value)))
            select new WeatherColumn(issue.Name, issue.Issued, new Samples(issue.Name, values)),
        ];
        return columns is [] ? load : new WeatherTable(Source, columns, []).AddTo(load);
    }

    private static WattcastException Refusal(string cause) => new($"A weather forecast in the upload {cause}.");

    // For each value, its seconds after the issue and then the value.
    private static byte[] Pack(SortedDictionary<int, float> values)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach ((int lead, float value) in values)
        {
            writer.Write(lead);
            writer.Write(value);
        }
        return bytes.ToArray();
    }

    private static SortedDictionary<int, float> Unpack(byte[] content)
    {
        SortedDictionary<int, float> values = [];
        using var reader = new BinaryReader(new MemoryStream(content));
        while (reader.BaseStream.Position < content.Length)
            values.Add(reader.ReadInt32(), reader.ReadSingle());
        return values;
    }
}
