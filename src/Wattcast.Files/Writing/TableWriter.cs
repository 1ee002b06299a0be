using NodaTime;

namespace Wattcast.Files;

/// <summary>
/// Streams a table: a call for each cell from left to right, then <see cref="EndRow"/>; at the end,
/// <see cref="Complete"/>.
/// </summary>
internal abstract class TableWriter
{
    public static TableWriter Create(Stream stream, TableFormat format, IReadOnlyList<TableColumn> columns) =>
        format.Create(stream, columns);

    public abstract void Text(string value);

    public abstract void Time(OffsetDateTime value);

    /// <summary>NaN is a missing value.</summary>
    public abstract void Number(double value);

    public abstract void EndRow();

    /// <summary>Writes what is left. The stream stays open.</summary>
    public abstract void Complete();
}
