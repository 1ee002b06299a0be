using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Wattcast.Tests.Cluster.Processes;

/// <summary>Debian's PostgreSQL and Redis, on free loopback ports and in a temporary folder.</summary>
internal sealed class LocalServers : IDisposable
{
    /// <summary>It is in both connection strings, so that a test can look for it in logs.</summary>
    public const string Password = "never-to-be-logged";

    private static readonly string? Tools = Directory.Exists("/usr/lib/postgresql")
        ? Directory
            .GetDirectories("/usr/lib/postgresql")
            .Select(version => $"{version}/bin")
            .LastOrDefault(bin => File.Exists($"{bin}/initdb"))
        : null;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-cluster-");
    private readonly string postgresPort = FreePort(),
        redisPort = FreePort();
    private Process? redis;

    public LocalServers()
    {
        if (Environment.IsPrivilegedProcess)
            Run("chown", "postgres", Folder);
        RunPostgres("initdb", "-A", "trust", "-U", "postgres", "-E", "UTF8", "--locale", "C", "--no-sync");
    }

    public static bool AreInstalled => Tools is not null && File.Exists("/usr/bin/redis-server");

    public string Folder => folder.FullName;

    public string Redis => $"127.0.0.1:{redisPort},password={Password}";

    /// <summary>Sockets in the file system, which a node in another network namespace reaches too.</summary>
    public (string Postgres, string Redis) Sockets =>
        (Postgres().Replace("127.0.0.1", Folder), $"!{Folder}/redis.sock,password={Password}");

    public int PostgresProcess =>
        int.Parse(File.ReadLines($"{Folder}/data/postmaster.pid").First(), CultureInfo.InvariantCulture);

    public static string FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture);
    }

    public string Postgres(string database = "postgres") =>
        $"Host=127.0.0.1;Port={postgresPort};Username=postgres;Password={Password};Database={database}";

    public void StartPostgres() =>
        RunPostgres(
            "pg_ctl",
            "-w",
            "-t",
            "120",
            "-l",
            "log",
            "-o",
            $"-h 127.0.0.1 -p {postgresPort} -k {Folder}",
            "start"
        );

    /// <summary>As in a crash, with no checkpoint.</summary>
    public void StopPostgres() => RunPostgres("pg_ctl", "-w", "-m", "immediate", "stop");

    /// <summary>It stores nothing, so it starts empty.</summary>
    public void StartRedis() =>
        redis = Process.Start(
            "redis-server",
            [
                "--bind",
                "127.0.0.1",
                "--port",
                redisPort,
                "--unixsocket",
                $"{Folder}/redis.sock",
                "--save",
                "",
                "--requirepass",
                Password,
                "--dir",
                Folder,
                "--logfile",
                "redis.log",
            ]
        );

    public void StopRedis()
    {
        redis?.Kill();
        redis?.WaitForExit();
        redis?.Dispose();
        redis = null;
    }

    public void Dispose()
    {
        StopRedis();
        if (File.Exists($"{Folder}/data/postmaster.pid"))
            StopPostgres();
        folder.Delete(recursive: true);
    }

    // PostgreSQL refuses to run as root.
    private void RunPostgres(string tool, params string[] arguments) =>
        Run([
            .. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            $"{Tools}/{tool}",
            "-D",
            $"{Folder}/data",
            .. arguments,
        ]);

    private void Run(params string[] command)
    {
        using Process tool = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = Folder, RedirectStandardOutput = true }
        )!;
        tool.WaitForExit();
        if (tool.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', command)} gave exit {tool.ExitCode}.");
    }
}
