using Wattcast.Catalogue;
using Wattcast.Cli.Studies;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Studies;

public class PriceResponseStudyTests
{
    [Fact]
    public void TheTablesShowThatCustomersRememberPrices()
    {
        // To be quick, networks get two updates and persistence stands in for auto.
        static Model Quick(string spec) =>
            ModelCatalogue.Create(spec == "auto" ? "naive" : spec.Replace("steps=10000", "steps=2"), quantiles: false);

        var study = Study.Find("price-response");
        LoadSeries load = HourlyLoad.From(Generated.Series(days: 42));
        StudyResult result = study.Run(
            load,
            new Lab(Quick, new FitOptions { Threads = 1 }, CancellationToken.None),
            full: false
        );
        Assert.Equal([6, 6, 6, 2, 3], result.Tables.Select(table => table.Rows.Length));
        Assert.All(result.Tables.SelectMany(table => table.Rows).SelectMany(row => row.Ours), error =>
            Assert.True(error > 0)
        );
        StudyRow[] lines = result.Tables[1].Rows;
        Assert.True(lines[3].Ours[2] < lines[0].Ours[2]);
        Assert.Equal([4.10, 3.31], result.Tables[0].Rows[0].Published);

        Scored[] points = [.. result.Predictions[3].Scored];
        double[] errors = [.. points.Select(point => 100 * Math.Abs(point.Forecast / point.Actual - 1))];
        Assert.Equal(
            Math.Sqrt(errors.Average(error => error * error) - Math.Pow(errors.Average(), 2)),
            lines[3].Ours[3],
            1e-6
        );

        var report = new StudyReport(study);
        report.Add(new(study, load, result), [], isOneOfMany: false);
        Assert.Contains("violin", report.ToReport().ToHtml().ToString());
    }
}
