using System.Buffers.Binary;

namespace Wattcast.Files;

/// <summary>Finds damage that .NET's decompressors let pass.</summary>
internal abstract class ByteCheck
{
    public virtual void Add(ReadOnlySpan<byte> bytes) { }

    /// <summary>Asked at the end, with the number of bytes.</summary>
    public virtual bool IsWhole(long count) => true;
}

/// <summary>The CRC-32 of a zip member.</summary>
internal sealed class ZipCheck(uint expected) : ByteCheck
{
    private static readonly uint[] Table =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value =>
                Enumerable.Range(0, 8).Aggregate((uint)value, (bits, _) => (bits >> 1) ^ ((bits & 1) * 0xEDB88320))
            ),
    ];

    private uint crc = uint.MaxValue;

    public override void Add(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
            crc = Table[(byte)crc ^ next] ^ (crc >> 8);
    }

    public override bool IsWhole(long count) => ~crc == expected;
}

/// <summary>A gzip file ends with the unpacked size of its last part. One that was cut short does not.</summary>
internal sealed class GzipCheck : ByteCheck
{
    private readonly Trailer trailer = new();

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B, 8];

    /// <summary>To be shown the packed bytes.</summary>
    public ByteCheck Packed => trailer;

    public override bool IsWhole(long count) =>
        trailer.Size == (uint)count || trailer.Parts > 1 && trailer.Size < count;

    private sealed class Trailer : ByteCheck
    {
        private uint last;

        public int Parts { get; private set; }

        public uint Size => BinaryPrimitives.ReverseEndianness(last);

        public override void Add(ReadOnlySpan<byte> bytes)
        {
            Parts += bytes.Count(Magic);
            foreach (byte next in bytes[Math.Max(0, bytes.Length - sizeof(uint))..])
                last = (last << 8) | next;
        }
    }
}
