using Parquet;
using Parquet.Schema;

namespace Wattcast.Files;

/// <summary>
/// A Parquet file as a header and rows, with one row group in memory. Lists and nested columns are left out.
/// </summary>
internal static class ParquetRows
{
    private const long MostGroupCells = 200_000_000;

    public static IEnumerable<string[]> Read(string name, Stream stream)
    {
        ParquetReader file = ParquetReader
            .CreateAsync(stream, new() { UseDateOnlyTypeForDates = true })
            .GetAwaiter()
            .GetResult();
        DataField[] fields = [.. file.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        // pandas stores an index that has no name under this one.
        yield return [.. fields.Select(field => field.Name == "__index_level_0__" ? "" : field.Name)];
        for (int index = 0; index < file.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = file.OpenRowGroupReader(index);
            if (group.RowCount > MostGroupCells / Math.Max(1, fields.Length))
                throw new Series.WattcastException(
                    $"{name} is over the limit of {Wording.Count(MostGroupCells, "cell")} in a row group. "
                        + "Write smaller ones."
                );
            Func<int, string>[] columns = Array.ConvertAll(fields, field => Column(group, field));
            for (int row = 0; row < group.RowCount; row++)
                yield return Array.ConvertAll(columns, column => column(row));
        }
    }

    private static Func<int, string> Column(ParquetRowGroupReader group, DataField field)
    {
        Type type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[group.RowCount];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => texts[row] ?? "";
        }
        if (field is TimeDataField time)
        {
            double perSecond = time.Precision switch
            {
                TimeUnitPrecision.Millis => 1e3,
                TimeUnitPrecision.Micros => 1e6,
                _ => 1e9,
            };
            return type == typeof(int)
                ? Values<int>(group, field, count => TimeSpan.FromSeconds(count / perSecond))
                : Values<long>(group, field, count => TimeSpan.FromSeconds(count / perSecond));
        }
        // Stamps from before Parquet's logical types are all UTC.
        string zone = field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == false ? "" : "Z";
        if (
            IsDeltaPacked(group, field)
            && type == typeof(DateTime)
            && field.SchemaElement?.Type == Parquet.Meta.Type.INT64
        )
            return Values<long>(group, AsNumbers<long>(field), count => NativeText.Of(Stamp(field, count)) + zone);
        if (IsDeltaPacked(group, field) && type == typeof(DateOnly))
            return Values<int>(group, AsNumbers<int>(field), days =>
                DateOnly.FromDateTime(DateTime.UnixEpoch.AddDays(days))
            );
        return Type.GetTypeCode(type) switch
        {
            TypeCode.DateTime => Values<DateTime>(group, field, stamp => NativeText.Of(stamp) + zone),
            TypeCode.Double => Values<double>(group, field),
            TypeCode.Single => Values<float>(group, field),
            TypeCode.Decimal => Values<decimal>(group, field),
            TypeCode.Int64 => Values<long>(group, field),
            TypeCode.Int32 => Values<int>(group, field),
            TypeCode.Int16 => Values<short>(group, field),
            TypeCode.SByte => Values<sbyte>(group, field),
            TypeCode.UInt64 => Values<ulong>(group, field),
            TypeCode.UInt32 => Values<uint>(group, field),
            TypeCode.UInt16 => Values<ushort>(group, field),
            TypeCode.Byte => Values<byte>(group, field),
            TypeCode.Boolean => Values<bool>(group, field),
            _ when type == typeof(DateOnly) => Values<DateOnly>(group, field),
            _ when type == typeof(Guid) => Values<Guid>(group, field),
            _ => _ => "(binary)",
        };
    }

    private static bool IsDeltaPacked(ParquetRowGroupReader group, DataField field) =>
        group.GetMetadata(field)?.MetaData?.Encodings.Contains(Parquet.Meta.Encoding.DELTA_BINARY_PACKED) == true;

    // Parquet.Net unpacks deltas only into whole numbers, so a column of times is asked for as those.
    private static DataField AsNumbers<T>(DataField field) =>
        new ParquetSchema(new DataField(field.Name, typeof(T), field.IsNullable)).DataFields[0];

    private static DateTime Stamp(DataField field, long count)
    {
        long ticks = field.SchemaElement switch
        {
            { LogicalType.TIMESTAMP.Unit.NANOS: not null } => count / TimeSpan.NanosecondsPerTick,
            { LogicalType.TIMESTAMP.Unit.MICROS: not null }
            or { ConvertedType: Parquet.Meta.ConvertedType.TIMESTAMP_MICROS } => count * TimeSpan.TicksPerMicrosecond,
            _ => count * TimeSpan.TicksPerMillisecond,
        };
        return DateTime.UnixEpoch.AddTicks(ticks);
    }

    private static Func<int, string> Values<T>(
        ParquetRowGroupReader group,
        DataField field,
        Func<T, object>? convert = null
    )
        where T : struct
    {
        convert ??= value => value;
        if (!field.IsNullable)
        {
            var all = new T[group.RowCount];
            group.ReadAsync(field, all.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => NativeText.Of(convert(all[row]));
        }
        var some = new T?[group.RowCount];
        group.ReadAsync(field, some.AsMemory()).AsTask().GetAwaiter().GetResult();
        return row => some[row] is { } value ? NativeText.Of(convert(value)) : "";
    }
}
