using System.CommandLine;
using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Reports.Baselines;
using Wattcast.Series;

namespace Wattcast.Cli.Commands.Dr;

internal sealed class BaselineCommand : WattcastCommand
{
    private const int UsualCheckDays = 10,
        MostCheckDays = 100;
    private static readonly LikeDayRule[] Rules = [LikeDayRule.TenOfTen, LikeDayRule.HighFourOfFive];

    private readonly InputOptions input = new();
    private readonly Option<string[]> events = new("--event")
    {
        HelpName = "START/END",
        Description =
            "An event on the site's clock, such as 2025-06-04T14:00/2025-06-04T17:00. "
            + "Repeat it for every event in the readings.",
        Required = true,
    };
    private readonly Option<string> method = OptionText.Define(
        "--method",
        "NAME",
        "10-of-10, high-4-of-5 or model. Default: 10-of-10."
    );
    private readonly LikeDayOptions likeDays = new();
    private readonly Option<string> modelName = OptionText.Define(
        "--model",
        "NAME",
        "The model of the method model. Default: auto."
    );
    private readonly Option<string> checkDays = OptionText.Define(
        "--check-days",
        "N",
        "Score every method on this many like days before each event; 0 skips it. Default: 10."
    );
    private readonly EffortOption effort = new();
    private readonly RunOptions running = new();
    private readonly OutputOptions output = new("each interval's baseline and reduction", hasReport: true);

    public BaselineCommand()
        : base("baseline", "Works out what a site would have used during events, and so what it shed.")
    {
        Arguments.Add(input.Files);
        AddOptions([
            events,
            method,
            .. likeDays.All,
            modelName,
            effort.Option,
            checkDays,
            .. running.All,
            .. input.All,
            .. output.All,
        ]);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "dr baseline load.csv --event 2025-06-04T14:00/2025-06-04T17:00",
                "What was shed, against the last ten like days."
            ),
            (
                "dr baseline load.csv --event 2025-06-04T14:00/2025-06-04T17:00 --method model --report event.html",
                "Against a forecast, with a band."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        EventWindow[] windows = [.. parsed.GetRequiredValue(events).Select(EventWindow.Parse)];
        string chosen = parsed.OneOf(method, [.. Rules.Select(rule => rule.Name), ModelBaseline.MethodName])
            ?? Rules[0].Name;
        if (chosen == ModelBaseline.MethodName)
            likeDays.Refuse(parsed);
        LikeDayRule[] rules = [.. Rules.Select(rule => rule.Name == chosen ? likeDays.Read(parsed, rule) : rule)];
        if (parsed.GetValue(modelName) is { } name && ModelChoice.IsFile(name))
            throw new OptionException(
                $"{name} may have learned from the events, so it cannot give their baseline. "
                    + "Give --model a name, such as auto."
            );
        using var choice = new ModelChoice(effort.Apply(parsed, parsed.GetValue(modelName)));
        Model model = choice.Create(quantiles: true)[0];
        int days = parsed.Whole(checkDays, 0, MostCheckDays) ?? UsualCheckDays;
        (Input source, FitOptions fit) = (input.Read(parsed, choice), running.Read(parsed));
        using Destination results = output.Open(parsed, source, session);

        using SeriesRun run = source.Open(session);
        var shown = new List<IRenderable>();
        var report = new BaselineReport(chosen == ModelBaseline.MethodName ? $"{chosen} ({model.Name})" : chosen);
        run.ForEach("Estimating", fit, turn =>
        {
            // The check fits a model of its own, on earlier readings, so that it never changes a baseline.
            LikeDayRule? rule = Array.Find(rules, rule => rule.Name == chosen);
            var progress = new WorkShare(turn.Fit.Progress);
            ModelBaseline ByModel() =>
                new(
                    model,
                    turn.Fit with
                    {
                        Progress = new ProgressRelay(progress.Part(rule is null && days > 0 ? 0.5 : 1).Report),
                    },
                    turn.Cancellation
                );
            var result = BaselineResult.Measure(
                new EventSite(turn.Load, windows),
                rule ?? (BaselineMethod)ByModel(),
                [.. rules, ByModel()],
                days
            );
            turn.InTurn(() =>
            {
                run.Tell(turn.Load.Name, result.Notices);
                if ((results.File ?? results.Pipe) is { } table)
                    BaselineOutput.Write(table, result, namesSeries: run.Count > 1);
                if (results.Screen is not null)
                    shown.Add(BaselineOutput.Draw(result));
                else if (results.Json is null)
                    run.Tell(turn.Load.Name, BaselineOutput.ErrorNotices(result));
                results.Json?.Add(BaselineOutput.Describe(result, run.Notices));
                if (results.WantsReport)
                    report.Add(result, run.Notices);
            });
        });
        results.Complete(run.Failures, () => new Rows(shown), report.Build);
        return run.ExitCode;
    }
}
