using NodaTime;
using Parquet;
using Parquet.Schema;

namespace Wattcast.Files;

/// <summary>Parquet, a row group at a time. Times are UTC timestamps, and a missing number is null.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int GroupCells = 1 << 20;

    private readonly Stream stream;
    private readonly DataField[] fields;
    private readonly Array[] cells;
    private readonly ParquetWriter file;
    private int column;
    private int rows;

    private ParquetTableWriter(Stream stream, IReadOnlyList<TableColumn> columns)
    {
        int room = Math.Max(1, GroupCells / columns.Count);
        (this.stream, fields, cells) = (stream, new DataField[columns.Count], new Array[columns.Count]);
        foreach (var (index, (name, kind)) in columns.Index())
        {
            (fields[index], cells[index]) = kind switch
            {
                ColumnKind.Text => ((DataField)new DataField<string>(name), (Array)new string[room]),
                ColumnKind.Time => (
                    new DateTimeDataField(name, DateTimeFormat.Timestamp, true, DateTimeTimeUnit.Millis),
                    new DateTime[room]
                ),
                _ => (new DataField<double?>(name), new double?[room]),
            };
        }
        file = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream).GetAwaiter().GetResult();
    }

    public static TableWriter Open(Stream stream, IReadOnlyList<TableColumn> columns) =>
        new ParquetTableWriter(stream, columns);

    public override void Text(string value) => Set(value);

    public override void Time(OffsetDateTime value) => Set(value.ToInstant().ToDateTimeUtc());

    public override void Number(double value) => Set<double?>(double.IsFinite(value) ? value : null);

    public override void EndRow()
    {
        if (column != cells.Length)
            throw new InvalidOperationException($"The row has {column} of its {cells.Length} cells.");
        column = 0;
        if (++rows == cells[0].Length)
            WriteGroup();
    }

    public override void Complete()
    {
        if (rows > 0)
            WriteGroup();
        file.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Flush();
    }

    private void Set<T>(T value)
    {
        if (column == cells.Length || cells[column] is not T[] values)
            throw new InvalidOperationException($"Column {column} does not take {typeof(T).Name}.");
        values[rows] = value;
        column++;
    }

    private void WriteGroup()
    {
        using ParquetRowGroupWriter group = file.CreateRowGroup();
        foreach (var (field, values) in fields.Zip(cells))
        {
            Task written = values switch
            {
                string[] texts => group.WriteAsync(field, texts[..rows]),
                DateTime[] times => group.WriteAsync<DateTime>(field, times.AsMemory(0, rows)),
                _ => group.WriteAsync<double>(field, ((double?[])values).AsMemory(0, rows)),
            };
            written.GetAwaiter().GetResult();
        }
        rows = 0;
    }
}
