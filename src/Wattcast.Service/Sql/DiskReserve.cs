namespace Wattcast.Service.Sql;

/// <summary>A file that holds room on the database's disk, since SQLite must write before it can delete.</summary>
internal sealed class DiskReserve(string folder)
{
    private const long Bytes = 16_000_000;

    // It is never filled to the disk's last byte, or no other write could follow.
    private const long Spare = 500_000;

    private readonly string path = Path.Combine(folder, "wattcast.reserve");

    public long FreeBytes => new DriveInfo(folder).AvailableFreeSpace;

    /// <summary>Takes as much of its room as the disk has.</summary>
    public void Fill()
    {
        try
        {
            if (File.Exists(path) && new FileInfo(path).Length == Bytes)
                return;
            Release();
            long size = Math.Clamp(FreeBytes - Spare, 0, Bytes);
            var options = new FileStreamOptions
            {
                Mode = FileMode.Create,
                Access = FileAccess.Write,
                PreallocationSize = size,
            };
            using var file = new FileStream(path, options);
            file.SetLength(size);
        }
        // The last is what a limit on the size of files gives.
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The service works without it, and tries again after the next delete.
        }
    }

    public void Release() => File.Delete(path);
}
