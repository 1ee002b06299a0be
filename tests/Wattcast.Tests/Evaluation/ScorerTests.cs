using CsCheck;
using Wattcast.Evaluation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Evaluation;

public class ScorerTests
{
    private static readonly double[] Levels = [0.05, 0.1, 0.5, 0.9, 0.95];

    [Fact]
    public void Scores_match_a_plain_calculation() =>
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                LoadSeries load = Generated
                    .Series(4)
                    .Changed(
                        (index, _) =>
                            index == 30 ? double.NaN
                            : index % 11 == 5 ? 0
                            : 100 * random.NextDouble() - 20
                    );
                var scorer = new Scorer(Levels);
                var rows = new List<(int Origin, int Index, double Actual, ForecastPoint Point, double Reference)>();
                Dictionary<int, Forecast> issued = [];
                foreach (int origin in new[] { 0, 24, 60, 72 })
                {
                    Forecast forecast = Made(load, origin, _ => 80 * random.NextDouble()),
                        reference = Made(load, origin, _ => 50 * random.NextDouble());
                    issued[origin] = forecast;
                    scorer.Add(new IssuedForecast("test", forecast, load), reference);
                    for (int lead = 0; lead < 48 && origin + lead < load.Count; lead++)
                        rows.Add(
                            (origin, origin + lead, load.Values[origin + lead], forecast[lead], reference[lead].Value)
                        );
                }
                rows.RemoveAll(row => double.IsNaN(row.Actual));
                Scores scores = scorer.ToScores();

                double mae = rows.Average(row => Math.Abs(row.Point.Value - row.Actual)),
                    size = rows.Average(row => Math.Abs(row.Actual));
                double rmse = Math.Sqrt(rows.Average(row => Math.Pow(row.Point.Value - row.Actual, 2)));
                Assert.Equal((rows.Count, rows.Count(row => row.Actual == 0)), (scores.Points, scores.ZeroLoads));
                Assert.Equal(mae, scores.Mae, 1e-9);
                Assert.Equal(rmse, scores.Rmse, 1e-9);
                Assert.Equal(100 * mae / size, scores.Wape, 1e-9);
                Assert.Equal(100 * rmse / size, scores.Nrmse, 1e-9);
                Assert.Equal(
                    1,
                    100
                        * rows.Where(row => row.Actual != 0).Average(row => Math.Abs(row.Point.Value / row.Actual - 1))
                        / scores.Mape,
                    1e-9
                );
                Assert.Equal(rows.Average(row => row.Point.Value) - rows.Average(row => row.Actual), scores.Bias, 1e-9);
                Assert.Equal(
                    100 - 100 * mae / rows.Average(row => Math.Abs(row.Reference - row.Actual)),
                    scores.Skill,
                    1e-9
                );
                Assert.Equal(
                    rows.Average(row =>
                        Levels.Average(level =>
                            Math.Max(
                                level * (row.Actual - row.Point.Quantile(level)),
                                (1 - level) * (row.Point.Quantile(level) - row.Actual)
                            )
                        )
                    ),
                    scores.Pinball,
                    1e-9
                );

                double Covered(double low, double high) =>
                    100.0
                    * rows.Count(row => row.Point.Quantile(low) <= row.Actual && row.Actual <= row.Point.Quantile(high))
                    / rows.Count;
                Assert.Equal([80, 90], scores.Coverage.Select(band => band.Promised));
                Assert.Equal(Covered(0.1, 0.9), scores.Coverage[0].Observed, 1e-9);
                Assert.Equal(Covered(0.05, 0.95), scores.Coverage[1].Observed, 1e-9);

                var peaks = rows.GroupBy(row => (row.Origin, row.Index / 24))
                    .Where(day => day.Count() == 24)
                    .Select(day =>
                        (
                            Said: issued[day.Key.Origin]
                                .ByDay()
                                .Single(said => said.Date == day.First().Point.Time.Date),
                            Was: day.MaxBy(row => row.Actual)
                        )
                    )
                    .ToList();
                Assert.Equal(4, scores.PeakDays);
                Assert.Equal(peaks.Average(peak => Math.Abs(peak.Said.Peak - peak.Was.Actual)), scores.PeakError, 1e-9);
                Assert.Equal(
                    peaks.Average(peak => 60.0 * Math.Abs(peak.Said.PeakTime.Hour - peak.Was.Index % 24)),
                    scores.PeakTimeError,
                    1e-9
                );
            },
            cases: 20
        );

    [Fact]
    public void Scores_that_zeros_cannot_give_are_missing()
    {
        LoadSeries load = Generated.Series(2, _ => 0);
        var scorer = new Scorer([]);
        scorer.Add(new IssuedForecast("test", Made(load, 0, _ => 2), load), Made(load, 0, _ => 0));
        Scores scores = scorer.ToScores();
        Assert.Equal((2, 48), (scores.Mae, scores.ZeroLoads));
        Assert.All([scores.Wape, scores.Mape, scores.Nrmse, scores.Skill, scores.Pinball], score =>
            Assert.True(double.IsNaN(score))
        );
    }

    [Fact]
    public void A_day_of_25_hours_has_25_hours_of_energy()
    {
        LoadSeries load = Generated.Series(2, zone: "Europe/Berlin", end: "2025-10-26T00:00");
        var days = ForecastDay
            .Split(Made(load, load.Count, _ => 10))
            .Select(day => (day.Date.Day, day.Count, day.IsWhole, Math.Round(day.Energy, 6)));
        Assert.Equal([(26, 25, true, 250), (27, 23, false, 230)], days);
    }

    private static Forecast Made(LoadSeries load, int origin, Func<int, double> value)
    {
        double[] values = [.. Enumerable.Range(0, 48).Select(value)],
            levels = Bands.Levels.ToArray();
        return new(
            load.Grid,
            origin,
            origin,
            values,
            new Bands([.. values.SelectMany(median => levels.Select(level => median + 90 * (level - 0.5)))])
        );
    }
}
