using System.CommandLine;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.DemandResponse.Pricing;
using Wattcast.Files;
using Wattcast.Reports.Tariffs;
using Wattcast.Series;

namespace Wattcast.Cli.Commands.Dr;

internal sealed class WhatIfCommand : TariffCommand
{
    private const int MostTariffs = 20;

    private readonly Option<string[]> tariffs = new("--tariff")
    {
        HelpName = "TARIFF",
        Description =
            $"Give {PriceSource.Forms}. A file may have a column for each tariff. "
            + "Repeat it; each is measured against the first.",
    };

    public WhatIfCommand()
        : base("whatif", "Compares the load, peak and revenue to expect under several tariffs.") =>
        AddOptions([tariffs, .. SharedOptions]);

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "dr whatif customers.csv --horizon 24h --tariff 35 --tariff 30,16:00-21:00=50",
                "A flat tariff beside one with a dear evening."
            ),
            (
                "dr whatif customers.csv --model customers.wattcast --tariff offers.csv",
                "Each column of a file, with a saved model."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        PriceSource[] sources =
        [
            .. (parsed.GetValue(tariffs) ?? []).Distinct().Select(text => new PriceSource(tariffs, text)),
        ];
        if (sources.Length == 0)
            throw new OptionException($"Say what to compare with --tariff: {PriceSource.Forms}.");
        return Compare(
            parsed,
            session,
            sources.SelectMany(source => source.Paths),
            job =>
            {
                LoadSeries load = job.Series.Load;
                (int first, int end) = job.Intervals(load);
                (string Name, double[] Prices)[] all =
                [
                    .. sources.SelectMany(source => source.Read(load.Grid, first, end, session)),
                ];
                if (all.Length > MostTariffs)
                    throw new WattcastException(
                        $"There are {Words.Count(all.Length, "tariff")}, and the limit is {MostTariffs}. "
                            + "Leave some out."
                    );
                var response = new PriceResponse(job.Fit(load), load, job.Horizon);
                return new(
                    load,
                    job.Model.Name,
                    response,
                    [
                        .. all.Select(
                            (tariff, index) =>
                                new NamedTariff(
                                    all.Count(other => other.Name == tariff.Name) > 1
                                        ? $"{tariff.Name} ({index + 1})"
                                        : tariff.Name,
                                    response.WhatIf(tariff.Prices)
                                )
                        ),
                    ]
                );
            },
            TariffReport.WhatIf
        );
    }

    protected override void Write(ResultTable table, TariffComparison comparison, ForecastColumns columns)
    {
        TableWriter rows = table.Rows([
            TableColumn.Text("tariff"),
            TableColumn.Time("time"),
            TableColumn.Number("price"),
            .. columns.Names.Select(TableColumn.Number),
        ]);
        foreach ((string name, TariffOutcome outcome) in comparison.Tariffs)
        {
            foreach ((ForecastPoint point, double price) in outcome.Forecast.Zip(outcome.Prices))
            {
                rows.Text(name);
                rows.Time(point.Time);
                rows.Number(price);
                columns.EndRow(rows, point);
            }
        }
    }
}
