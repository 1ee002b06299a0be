using System.CommandLine;
using System.Globalization;
using Wattcast.Cli;
using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;
using Outcome = Wattcast.Tests.Cli.Outcome;

namespace Wattcast.Tests.Release;

public sealed class SurfaceTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_help_is_as_released()
    {
        static IEnumerable<string> Paths(Command command, string path) =>
            [path, .. command.Subcommands.SelectMany(inner => Paths(inner, $"{path} {inner.Name}"))];
        Snapshot.Matches(
            "help.txt",
            string.Join(
                '\n',
                Paths(App.Commands(), "")
                    .Select(path => $"$ wattcast{path} --help\n{tool.Run($"{path} --help").Output}")
            )
        );
    }

    [Fact]
    public void The_models_and_their_options_are_as_released() =>
        Snapshot.Matches("models.csv", tool.Run("models").Output);

    [Fact]
    public void Threads_can_share_a_fitted_model()
    {
        LoadSeries[] later =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(day =>
                    Generated.Series(40).Changed((index, load) => index < (28 + day) * 24 ? load : double.NaN)
                ),
        ];
        FittedModel model = new Auto().Fit(
            later[0],
            Horizon.Hours(24),
            cancellationToken: TestContext.Current.CancellationToken
        );
        double[][] together =
        [
            .. later.AsParallel().AsOrdered().WithDegreeOfParallelism(6).Select(load => model.Forecast(load).Numbers()),
        ];
        Assert.Equal(later.Select(load => model.Forecast(load).Numbers()), together);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string locale)
    {
        tool.Write(
            "load.csv",
            Generated.Series(25, zone: "Asia/Kolkata").Changed((index, load) => index == 500 ? -1e6 : load)
        );
        Outcome Run() =>
            tool.Run(
                "forecast load.csv --model RIDGE:penalty=0.5 --quantiles 0.025,0.5 --horizon tomorrow --json --threads 1"
            );
        (Outcome plain, CultureInfo before) = (Run(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            Assert.Equal((0, plain), (plain.Code, Run()));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
