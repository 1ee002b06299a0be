using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;
using Wattcast.Catalogue;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Terminal;
using Wattcast.Files;
using TableColumn = Wattcast.Files.TableColumn;

namespace Wattcast.Cli.Commands;

internal sealed class ModelsCommand : WattcastCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "One model, or a saved NAME.wattcast.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public ModelsCommand()
        : base("models", "Lists the models, their options and their defaults.")
    {
        Arguments.Add(name);
        AddOptions(json);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            ("models", "What --model takes."),
            ("models lstm", "One model's options and their defaults."),
            ("models site.wattcast", "What a saved model needs."),
            ("models --json", "Every model and option, for a program."),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        string? chosen = parsed.GetValue(name);
        if (chosen is not null && ModelChoice.IsFile(chosen))
            return DescribeSaved(chosen, parsed.GetValue(json), session);
        IReadOnlyList<CatalogueEntry> entries = chosen is null
            ? ModelCatalogue.Entries
            : [ModelCatalogue.Find(ModelSpec.Parse(chosen).Name)];
        if (parsed.GetValue(json))
            WriteJson(session.Streams.Output, entries);
        else if (session.Streams.Screen is null)
            WriteTable(session.Streams.Output, entries);
        else
            session.Show(View(entries));
        return ExitCode.Done;
    }

    private static int DescribeSaved(string path, bool asJson, Session session)
    {
        using var saved = new SavedModels(path);
        if (asJson)
        {
            using Utf8JsonWriter writer = Json.Writer(session.Streams.Output);
            Json.Array(saved.Series.Select(saved.For), ModelDescription.Json).WriteTo(writer);
            Json.Finish(writer, session.Streams.Output);
        }
        else
        {
            foreach (string series in saved.Series)
                session.Show(
                    new Text($"{Words.Printable($"{series}: {ModelDescription.Sentence(saved.For(series))}")}\n")
                );
        }
        return ExitCode.Done;
    }

    private static void WriteJson(Stream output, IEnumerable<CatalogueEntry> entries)
    {
        using Utf8JsonWriter writer = Json.Writer(output);
        Json.Array(entries, entry => new JsonObject
            {
                ["name"] = entry.Name,
                ["summary"] = entry.Summary,
                ["options"] = Json.Array(entry.Options, option => new JsonObject
                {
                    ["name"] = option.Name,
                    ["default"] = option.Default,
                    ["summary"] = option.Summary,
                }),
            })
            .WriteTo(writer);
        Json.Finish(writer, output);
    }

    private static void WriteTable(Stream output, IEnumerable<CatalogueEntry> entries)
    {
        TableWriter rows = TableWriter.Create(
            output,
            TableFormat.Csv,
            [TableColumn.Text("name"), TableColumn.Text("summary"), TableColumn.Text("options")]
        );
        foreach (var entry in entries)
        {
            rows.Text(entry.Name);
            rows.Text(entry.Summary);
            rows.Text(string.Join(",", entry.Options.Select(option => $"{option.Name}={option.Default}")));
            rows.EndRow();
        }
        rows.Complete();
    }

    private static Rows View(IReadOnlyList<CatalogueEntry> entries)
    {
        Grid list = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var entry in entries)
        {
            list.AddRow(new Text(entry.Name, Look.Strong), new Text(entry.Summary));
            foreach (var option in entries.Count == 1 ? entry.Options : [])
                list.AddRow(
                    Text.Empty,
                    new Paragraph()
                        .Append($"{option.Name}={option.Default}", Look.Band)
                        .Append($"  {option.Summary}", Look.Faint)
                );
        }
        return new Rows(
            list,
            Look.Gap,
            Look.Remark(
                "Choose one with --model name, or --model name:key=value,key=value. "
                    + "`wattcast models NAME` lists its options."
            )
        );
    }
}
