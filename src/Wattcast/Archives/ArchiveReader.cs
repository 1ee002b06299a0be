using System.Security.Cryptography;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Wattcast.Series;

namespace Wattcast.Archives;

/// <summary>Reads what <see cref="ArchiveWriter"/> wrote, a record at a time and from any thread.</summary>
internal sealed class ArchiveReader : IDisposable
{
    private const int MostNameBytes = 1 << 16,
        MostContentBytes = 1 << 30,
        LengthsSize = 8;

    private readonly string path;
    private readonly SafeFileHandle file;
    private readonly long length;
    private readonly OrderedDictionary<string, (long Start, int NameBytes, int ContentBytes)> records = [];

    /// <exception cref="WattcastException">
    /// The file is missing, cut, not a model file, or from a newer version.
    /// </exception>
    public ArchiveReader(string path)
    {
        this.path = path;
        try
        {
            file = File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
            length = RandomAccess.GetLength(file);
            Index();
        }
        catch (Exception error)
        {
            file?.Dispose();
            throw error switch
            {
                FileNotFoundException or DirectoryNotFoundException => new WattcastException(
                    $"There is no model file {path}. Make one with `wattcast train`."
                ),
                IOException or UnauthorizedAccessException or NotSupportedException => new WattcastException(
                    $"{path} cannot be read: {error.Message}",
                    error
                ),
                _ => error,
            };
        }
    }

    public IReadOnlyList<string> Names => records.Keys;

    public bool Has(string name) => records.ContainsKey(name);

    public ReadOnlySpan<byte> Read(string name)
    {
        (long start, int nameBytes, int contentBytes) = records[name];
        Span<byte> record = Bytes(start, LengthsSize + nameBytes + contentBytes + SHA256.HashSizeInBytes);
        return SHA256
            .HashData(record[..^SHA256.HashSizeInBytes])
            .AsSpan()
            .SequenceEqual(record[^SHA256.HashSizeInBytes..])
            ? record.Slice(LengthsSize + nameBytes, contentBytes)
            : throw Damaged("its checksum does not match");
    }

    public WattcastException Damaged(string cause) =>
        new($"{path} is damaged: {cause}. Restore a copy, or train the model again.");

    public void Dispose() => file.Dispose();

    private void Index()
    {
        int magic = ArchiveWriter.Magic.Length;
        if (length < magic || !ArchiveWriter.Magic.SequenceEqual(Bytes(0, magic)))
            throw new WattcastException($"{path} is not a Wattcast model. Make one with `wattcast train`.");
        int version = BitConverter.ToInt32(Bytes(magic, sizeof(int)));
        if (version > ArchiveWriter.Version)
            throw new WattcastException(
                FormattableString.Invariant(
                    $"{path} is in format {version}, from a newer Wattcast; this one reads up to "
                )
                    + FormattableString.Invariant(
                        $"format {ArchiveWriter.Version}. Update Wattcast, or train the model again."
                    )
            );
        for (long start = magic + sizeof(int); ; )
        {
            byte[] lengths = Bytes(start, LengthsSize);
            int nameBytes = BitConverter.ToInt32(lengths),
                contentBytes = BitConverter.ToInt32(lengths, sizeof(int));
            if (
                version > 0
                && nameBytes == ArchiveWriter.EndMark
                && contentBytes == records.Count
                && records.Count > 0
                && start + LengthsSize == length
            )
                return;
            if (
                nameBytes is < 0 or > MostNameBytes
                || contentBytes is < 0 or > MostContentBytes
                || !records.TryAdd(
                    Encoding.UTF8.GetString(Bytes(start + LengthsSize, nameBytes)),
                    (start, nameBytes, contentBytes)
                )
            )
            {
                throw Damaged("its list of models makes no sense");
            }
            start += LengthsSize + nameBytes + contentBytes + SHA256.HashSizeInBytes;
        }
    }

    private byte[] Bytes(long start, int count)
    {
        if (start + count > length)
            throw Damaged("it is cut short");
        var bytes = new byte[count];
        for (int done = 0, read; done < count; done += read)
            read = RandomAccess.Read(file, bytes.AsSpan(done), start + done) is > 0 and var some
                ? some
                : throw Damaged("it is cut short");
        return bytes;
    }
}
