using System.Security.Cryptography;
using System.Text;

namespace Wattcast.Archives;

/// <summary>
/// Writes a model file: "WATTCAST" and the version, then for each record the lengths of its name and content, both of
/// those, and their SHA-256; then -1 and the number of records. Numbers are little-endian and 32 bits.
/// </summary>
internal sealed class ArchiveWriter
{
    public const int Version = 2;
    public const int EndMark = -1;

    private readonly Stream stream;
    private int count;

    public ArchiveWriter(Stream stream)
    {
        this.stream = stream;
        stream.Write([.. Magic, .. BitConverter.GetBytes(Version)]);
    }

    public static ReadOnlySpan<byte> Magic => "WATTCAST"u8;

    public void Add(string name, ReadOnlySpan<byte> content)
    {
        byte[] nameBytes = Encoding.UTF8.GetBytes(name);
        byte[] record =
        [
            .. BitConverter.GetBytes(nameBytes.Length),
            .. BitConverter.GetBytes(content.Length),
            .. nameBytes,
            .. content,
        ];
        stream.Write(record);
        stream.Write(SHA256.HashData(record));
        count++;
    }

    public void Complete() => stream.Write([.. BitConverter.GetBytes(EndMark), .. BitConverter.GetBytes(count)]);
}
