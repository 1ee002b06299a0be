using System.Data.Common;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Hosting;

/// <summary>The folder that holds a service's database.</summary>
internal static class DataFolder
{
    public const string Default = "wattcast-data";

    /// <summary>
    /// Makes the folder if need be, and keeps other services out of it until the result is disposed of or the process
    /// ends.
    /// </summary>
    /// <exception cref="WattcastException">It cannot be written, or is in use.</exception>
    public static FileStream Claim(string folder)
    {
        string path = Path.Combine(folder, "wattcast.lock");
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(
                    folder,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.
        catch (IOException failure) when (failure.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            throw new WattcastException(
                $"{folder} is in use by a service that is running. Stop it, or give another folder with --data.",
                failure
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new WattcastException(
                $"{folder} cannot be written: {failure.Message} Give another folder with --data.",
                failure
            );
        }
    }

    /// <summary>Its database, up to date.</summary>
    public static Database Open(string folder)
    {
        var database = new SqliteDatabase(PathIn(folder));
        try
        {
            database.Migrate();
            return database;
        }
        catch (DbException failure)
        {
            database.Dispose();
            throw new WattcastException(
                $"{PathIn(folder)} cannot be used: {failure.Message} Check its rights and the disk, "
                    + "or restore a backup.",
                failure
            );
        }
    }

    /// <returns>The same folder.</returns>
    /// <exception cref="WattcastException">No service has run there.</exception>
    public static string Require(string folder) =>
        File.Exists(PathIn(folder))
            ? folder
            : throw new WattcastException(
                $"{folder} holds no service's data. Give --data the folder that wattcast serve uses."
            );

    public static void Backup(string folder, string file) =>
        SqliteDatabase.Copy(
            PathIn(Require(folder)),
            Path.Exists(file)
                ? throw new WattcastException($"{file} is there already. Give the backup a new name.")
                : file
        );

    /// <summary>It never overwrites a database.</summary>
    public static void Restore(string file, string folder)
    {
        if (!File.Exists(file))
            throw new WattcastException($"{file}: there is no such file. Check the name and the folder.");
        using FileStream claim = Claim(folder);
        if (Directory.EnumerateFiles(folder, SqliteDatabase.FileName + "*").Any())
            throw new WattcastException(
                $"{folder} has a database already. Move the folder aside, or give a new one with --data."
            );
        SqliteDatabase.Copy(file, PathIn(folder));
    }

    private static string PathIn(string folder) => Path.Combine(folder, SqliteDatabase.FileName);
}
