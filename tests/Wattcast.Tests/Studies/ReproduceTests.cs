using System.Globalization;
using System.Text.Json.Nodes;
using Wattcast.Catalogue;
using Wattcast.Cli.Studies;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Studies;

public sealed class ReproduceTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("peephole-lstm", "peephole-lstm mlp arima", "5 9")]
    [InlineData("industrial-rnn", "lstm gru rnn mlp arima", "7 4 6 3 4")]
    [InlineData("building-cnn", "cnn seq2seq fcrbm mlp svr", "7 11")]
    [InlineData("lstm-elm-grid", "lstm-elm lstm elm svr", "6 40")]
    [InlineData("lstm-elm-building", "lstm-elm lstm elm svr", "6 40")]
    public void AStudyFillsItsTablesAndItsReport(string name, string models, string rowsOfTables)
    {
        // Every spec must be one that the catalogue takes. To be quick, a tiny model then stands in for it.
        static Model Quick(string spec)
        {
            ModelCatalogue.Create(spec);
            return ModelCatalogue.Create(
                spec.StartsWith("peephole", StringComparison.Ordinal) ? "mlp:steps=2" : "naive",
                quantiles: false
            );
        }

        var study = Study.Find(name);
        LoadSeries load = HourlyLoad.From(Generated.Series(days: 42));
        StudyResult result = study.Run(
            load,
            new Lab(Quick, new FitOptions { Threads = 1 }, CancellationToken.None),
            full: true
        );
        Assert.Equal(models, string.Join(' ', result.Predictions.Select(one => one.Name)));
        Assert.Equal(rowsOfTables, string.Join(' ', result.Tables.Select(table => table.Rows.Length)));
        Assert.Equal(["persistence", "auto"], result.Tables[0].Rows[^2..].Select(row => row.Name));
        Assert.All(result.Tables.SelectMany(table => table.Rows), row => Assert.True(row.Ours[^1] > 0, row.Name));

        var report = new StudyReport(study);
        report.Add(new(study, load, result), [], isOneOfMany: false);
        string page = report.ToReport().ToHtml().ToString();
        Assert.Contains("did best here", page);
        Assert.Contains("class=\"chart\"", page);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(95, false)]
    public void NetworksThatForecastOnlyTheIdleLoadDrawAWarning(double idle, bool warns)
    {
        // At a third of the hours, at random, the load is 100. The profile's median is then the idle load.
        var random = new Random(1);
        LoadSeries load = Generated
            .Series(days: 42)
            .Changed((_, _) => (random.Next(3) == 0 ? 100 : idle) + random.NextDouble());
        var lab = new Lab(
            _ => ModelCatalogue.Create("profile", quantiles: false),
            new FitOptions { Threads = 1 },
            CancellationToken.None
        );
        Assert.Equal(
            warns,
            Study.Find("industrial-rnn").Run(load, lab, full: false).Notices.Any(notice => notice.IsWarning)
        );
    }

    [Fact]
    public void ThePrintedErrorsAreThoseOfTheWrittenPredictions()
    {
        tool.Write("load.csv", Generated.Series(days: 42, minutes: 30));
        Outcome outcome = tool.Run("reproduce lstm-elm-grid load.csv --json --out out.csv");
        Assert.Contains("Resampled from 30m to 1h", outcome.Errors);
        JsonNode result = JsonNode.Parse(outcome.Output)["results"][0],
            elm = result["tables"][0]["rows"][2];
        Assert.Contains("Alberta", (string)result["published_on"]);
        Assert.Equal(85.21, (double)elm["published"]["mae"]);

        string[][] rows =
        [
            .. File.ReadLines(tool.PathOf("out.csv")).Select(line => line.Split(',')).Where(row => row[1] == "elm"),
        ];
        Assert.Equal(42 * 24 / 12, rows.Length);
        Assert.All(rows, row => Assert.Equal(row[2], row[3]));
        double mae = rows.Average(row =>
            Math.Abs(
                double.Parse(row[4], CultureInfo.InvariantCulture) - double.Parse(row[5], CultureInfo.InvariantCulture)
            )
        );
        Assert.Equal(mae, (double)elm["ours"]["mae"], 1e-4);
    }

    [Theory]
    [InlineData("nothing", 60, 60, 2, "There is no study \"nothing\"")]
    [InlineData("building-cnn", 20, 60, 1, "Give at least 42")]
    [InlineData("building-cnn", 200, 1440, 1, "at most an hour apart")]
    public void WhatCannotBeStudiedIsRefused(string study, int days, int minutes, int code, string message)
    {
        tool.Write("load.csv", Generated.Series(days, minutes: minutes));
        Outcome outcome = tool.Run($"reproduce {study} load.csv --out out.csv");
        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(["load.csv"], tool.Files);
    }
}
