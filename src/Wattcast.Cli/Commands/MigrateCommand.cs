using System.CommandLine;
using System.Data.Common;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Series;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using static System.FormattableString;

namespace Wattcast.Cli.Commands;

internal sealed class MigrateCommand : WattcastCommand
{
    private readonly DataOption data = new();

    public MigrateCommand()
        : base("migrate", $"Copies a stopped service's data to the empty database in {PostgresDatabase.Variable}.") =>
        AddOptions(data.Option);

    public override IReadOnlyList<(string, string)> Examples =>
        [("migrate --data /var/lib/wattcast", "All or nothing. The folder keeps its data.")];

    public override int Run(ParseResult parsed, Session session)
    {
        using var target = new PostgresDatabase(
            Environment.GetEnvironmentVariable(PostgresDatabase.Variable) is { Length: > 0 } settings
                ? settings
                : throw new OptionException(
                    $"Set {PostgresDatabase.Variable} to the connection string of the database to copy to."
                )
        );
        string folder = DataFolder.Require(data.Read(parsed));
        using FileStream claim = DataFolder.Claim(folder);
        using Database source = DataFolder.Open(folder);
        try
        {
            var counts = StoreMover.MoveAsync(source, target, session.Cancellation).GetAwaiter().GetResult();
            session.Messages.Note(
                "Copied these rows: "
                    + $"{string.Join(", ", counts.Select(count => Invariant($"{count.Table} {count.Rows}")))}."
            );
            return ExitCode.Done;
        }
        catch (DbException failure)
        {
            throw new WattcastException(
                $"Nothing was copied. {failure.Message} Check {PostgresDatabase.Variable} and the server, "
                    + "and run it again.",
                failure
            );
        }
    }
}
