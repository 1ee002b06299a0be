using System.Buffers.Binary;

namespace Wattcast.Service.Sql;

/// <summary>One variable of one weather forecast, as it is stored.</summary>
/// <param name="Issued">In Unix seconds.</param>
/// <param name="Name">The input.</param>
/// <param name="Content">For each value in order of time, its seconds after the issue and then the value.</param>
internal sealed record WeatherIssue(long Issued, string Name, byte[] Content)
{
    public const string Select = "SELECT issued, name, content FROM issued_weather";

    private const int ValueBytes = sizeof(int) + sizeof(float);

    /// <summary>The time of its last value.</summary>
    public long Reaches => At(Count - 1).Time;

    public IEnumerable<(long Time, float Value)> Values => Enumerable.Range(0, Count).Select(At);

    private int Count => Content.Length / ValueBytes;

    /// <summary>Of values in order of time, at least one.</summary>
    public static WeatherIssue Of(long issued, string name, IEnumerable<(long Time, float Value)> values)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach ((long time, float value) in values)
        {
            writer.Write((int)(time - issued));
            writer.Write(value);
        }
        return new(issued, name, bytes.ToArray());
    }

    /// <summary>What was known at a later issue: that one, and this one where it does not reach.</summary>
    public WeatherIssue FoldInto(WeatherIssue later)
    {
        long first = later.At(0).Time;
        long last = later.Reaches;
        return Of(
            later.Issued,
            Name,
            [.. Values.Where(one => one.Time < first), .. later.Values, .. Values.Where(one => one.Time > last)]
        );
    }

    private (long Time, float Value) At(int index)
    {
        ReadOnlySpan<byte> bytes = Content.AsSpan(index * ValueBytes);
        return (
            Issued + BinaryPrimitives.ReadInt32LittleEndian(bytes),
            BinaryPrimitives.ReadSingleLittleEndian(bytes[sizeof(int)..])
        );
    }
}
