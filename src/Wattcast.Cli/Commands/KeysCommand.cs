using System.CommandLine;
using NodaTime;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Service.Api;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Cli.Commands;

/// <summary>It needs the database and no key, so a lost key locks nobody out.</summary>
internal sealed class KeysCommand : WattcastCommand
{
    private readonly DataOption data = new();
    private readonly Option<string> create = OptionText.Define(
        "--create",
        "NAME",
        "Makes a key and prints it, only this once."
    );
    private readonly Option<bool> readOnly = new("--read-only") { Description = "The new key can change nothing." };
    private readonly Option<bool> uploadOnly = new("--upload-only") { Description = "The new key can only upload." };
    private readonly Option<string> revoke = OptionText.Define("--revoke", "ID", "Revokes a key, at once.");

    public KeysCommand()
        : base("keys", "Lists, makes and revokes a service's keys, whether it runs or not.") =>
        AddOptions(create, readOnly, uploadOnly, revoke, data.Option);

    public override IReadOnlyList<(string, string)> Examples =>
        [
            ("keys --data /var/lib/wattcast", "The keys and their ids."),
            ("keys --create dashboard --read-only", "A key that can only read."),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        if (Array.Find([readOnly, uploadOnly], parsed.GetValue) is { } right && parsed.GetValue(create) is null)
            throw new OptionException($"{right.Name} is for a new key. Add --create NAME.");
        using Database database = Environment.GetEnvironmentVariable(PostgresDatabase.Variable)
            is { Length: > 0 } cluster
            ? PostgresDatabase.Reach(cluster)
            : DataFolder.Open(DataFolder.Require(data.Read(parsed)));
        var keys = new KeyStore(database, SystemClock.Instance);
        if (parsed.GetValue(revoke) is { } old && !keys.RevokeAsync(old).GetAwaiter().GetResult())
            throw new WattcastException($"There is no key with the id \"{old}\". Run wattcast keys to list them.");
        if (parsed.GetValue(create) is { } name)
        {
            (string id, string secret) = keys.CreateAsync(name, parsed.GetValue(readOnly), parsed.GetValue(uploadOnly))
                .GetAwaiter()
                .GetResult();
            session.Messages.Note($"The new key has the id {id}, and is shown only this once.");
            using TextWriter text = session.Streams.OpenText();
            text.WriteLine(secret);
            return ExitCode.Done;
        }
        var rows = TableWriter.Create(
            session.Streams.Output,
            TableFormat.Csv,
            [.. "id name read_only created revoked upload_only".Split(' ').Select(TableColumn.Text)]
        );
        foreach (KeyInfo key in keys.ListAsync().GetAwaiter().GetResult().Select(KeyInfo.Of))
        {
            Array.ForEach(
                [
                    key.Id,
                    key.Name,
                    key.ReadOnly ? "true" : "false",
                    key.Created!,
                    key.Revoked ?? "",
                    key.UploadOnly ? "true" : "false",
                ],
                rows.Text
            );
            rows.EndRow();
        }
        rows.Complete();
        return ExitCode.Done;
    }
}
