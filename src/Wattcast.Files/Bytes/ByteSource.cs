using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Bytes read once from start to end, with the first of them on view. Too many, or a failed read, is a clear error.
/// </summary>
internal sealed class ByteSource : Stream
{
    private const int HeadBytes = 1 << 16;

    private readonly Stream inner;
    private readonly ByteCheck? check;
    private readonly byte[] head = new byte[HeadBytes];
    private readonly int headLength;
    private int headRead;
    private long count;

    /// <param name="name">For messages.</param>
    /// <param name="inner">It stays open.</param>
    /// <param name="check">Sees every byte, and the end.</param>
    public ByteSource(string name, Stream inner, ByteCheck? check = null)
    {
        (Name, this.inner, this.check) = (name, inner, check);
        if (inner.CanSeek && inner.Length > Limits.Bytes)
            throw Limits.TooLarge(name, Limits.Bytes, "a file");
        while (headLength < HeadBytes && Fetch(head.AsSpan(headLength)) is > 0 and int more)
            headLength += more;
    }

    public string Name { get; }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static FileStream OpenFile(string path)
    {
        if (Directory.Exists(path))
            throw new WattcastException(
                $"{path} is a folder. Name the files in it, such as {Path.Combine(path, "*.csv")}."
            );
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new WattcastException($"{path}: there is no such file. Check the name and the folder.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new WattcastException(
                $"{path}: you have no permission to read it. Change its permissions, or use a copy.",
                error
            );
        }
        catch (IOException error)
        {
            throw new WattcastException($"{path} cannot be opened: {error.Message}", error);
        }
    }

    /// <summary>
    /// All the bytes, for a format that is not read in order. They are held in memory unless they are a file.
    /// </summary>
    public Stream Seekable()
    {
        if (!inner.CanSeek || inner.Position != count || check is not null)
            return InMemory();
        inner.Position = 0;
        return inner;
    }

    public MemoryStream InMemory()
    {
        if (inner.CanSeek && inner.Length > Limits.HeldBytes)
            throw TooLargeToHold();
        var all = new MemoryStream();
        byte[] block = new byte[HeadBytes];
        for (int length; (length = Read(block)) > 0; all.Write(block, 0, length))
        {
            if (all.Length + length > Limits.HeldBytes)
                throw TooLargeToHold();
        }
        all.Position = 0;
        return all;
    }

    public override int Read(Span<byte> buffer)
    {
        if (headRead == headLength)
            return buffer.IsEmpty ? 0 : Fetch(buffer);
        int length = Math.Min(buffer.Length, headLength - headRead);
        head.AsSpan(headRead, length).CopyTo(buffer);
        headRead += length;
        return length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private WattcastException TooLargeToHold() =>
        Limits.TooLarge(Name, Limits.HeldBytes, "a format that is held in memory");

    private int Fetch(Span<byte> buffer)
    {
        try
        {
            int length = inner.Read(buffer);
            if ((count += length) > Limits.Bytes)
                throw Limits.TooLarge(Name, Limits.Bytes, "a file");
            check?.Add(buffer[..length]);
            return length > 0 || check?.IsWhole(count) != false
                ? length
                : throw new InvalidDataException("Its checksum does not match.");
        }
        catch (InvalidDataException error)
        {
            throw new WattcastException($"{Name} is damaged or cut short. Download it again.", error);
        }
        catch (IOException error)
        {
            throw new WattcastException($"{Name} cannot be read: {error.Message}", error);
        }
    }
}
