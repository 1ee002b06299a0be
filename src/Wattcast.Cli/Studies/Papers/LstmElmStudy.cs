using Wattcast.Reports.Pages;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Cli.Studies.Papers;

/// <summary>
/// An hour ahead from past load alone, by an LSTM and an extreme learning machine joined by least squares.
/// </summary>
internal sealed class LstmElmStudy(string name, string paperData) : Study
{
    private const int Mae = 0,
        Mre = 1;
    private const int Seeds = 10,
        Windows = 8,
        CaseUpdates = 500,
        MostCasePoints = 400;
    private const string Scaled = "calendar=none,base=range";

    private static readonly int[] CaseUnits = [20, 40, 60, 80, 100];

    public static LstmElmStudy Grid { get; } =
        new("lstm-elm-grid", "Alberta's load in 2016, in MW")
        {
            Split = load =>
                TimeSplit.Like(
                    new(new(2005, 1, 1), new(2016, 1, 1), new(2016, 1, 1), new(2017, 1, 1), new(2017, 1, 1)),
                    load
                ),
            Models = Table(
                window: 10,
                units: 60,
                [68.71, 0.7565, 93.27],
                [72.09, 0.7924, 98.62],
                [85.21, 0.9272, 121.01],
                [81.37, 0.8884, 115.81]
            ),
            DaysDrawn = 10,
            Cases = (
                FirstWindow: 5,
                Mae,
                [
                    117.00,
                    97.27,
                    84.54,
                    89.28,
                    86.15,
                    84.55,
                    85.07,
                    97.74,
                    115.22,
                    84.72,
                    91.42,
                    82.49,
                    86.25,
                    98.22,
                    82.45,
                    125.29,
                    81.41,
                    84.51,
                    106.84,
                    113.27,
                    102.17,
                    122.02,
                    95.19,
                    80.68,
                    90.69,
                    98.75,
                    91.76,
                    72.28,
                    73.56,
                    82.05,
                    73.32,
                    76.34,
                    79.02,
                    85.30,
                    105.83,
                    77.58,
                    93.22,
                    81.26,
                    128.26,
                    124.76,
                ]
            ),
        };

    public static LstmElmStudy Building { get; } =
        new("lstm-elm-building", "a restaurant in Helena, Montana")
        {
            // The last two months of a year.
            Split = load => TimeSplit.ByShare(load, 304.0 / 365),
            Models = Table(
                window: 12,
                units: 100,
                [2.878, 5.434, 3.622],
                [4.263, 7.913, 5.618],
                [5.757, 10.535, 6.728],
                [5.918, 16.705, 8.569]
            ),
            DaysDrawn = 5,
            Cases = (
                FirstWindow: 6,
                Mre,
                [
                    12.97,
                    12.60,
                    10.87,
                    10.62,
                    12.48,
                    14.37,
                    13.17,
                    13.21,
                    12.00,
                    11.01,
                    14.11,
                    15.15,
                    13.37,
                    14.08,
                    11.97,
                    12.78,
                    14.37,
                    12.08,
                    11.12,
                    10.80,
                    13.93,
                    13.05,
                    10.02,
                    11.54,
                    11.04,
                    13.56,
                    12.78,
                    13.58,
                    8.84,
                    9.42,
                    12.74,
                    12.70,
                    13.73,
                    10.38,
                    7.93,
                    12.78,
                    12.47,
                    10.78,
                    10.24,
                    10.83,
                ]
            ),
        };

    public override string Name => name;

    public override string Paper => "Xu, Li, Xie and Zhang, 2018";

    public override string PaperData => paperData;

    public required Func<LoadSeries, TimeSplit> Split { get; init; }

    public required PaperRow[] Models { get; init; }

    public required int DaysDrawn { get; init; }

    /// <summary>The 40 cases, with one of the measures as published: by window, then by units.</summary>
    public required (int FirstWindow, int Measure, double[] Published) Cases { get; init; }

    public override StudyResult Run(LoadSeries load, Lab lab, bool full)
    {
        TimeSplit split = Split(load);
        Predictions[] results = lab.Run(
            load,
            split.Trials(Models.Select(model => model.Entrant), hours: 1),
            full ? 0.2 : 1
        );
        Measure[] measures =
        [
            new("mae", Words.WithUnit("MAE", load.Unit)),
            new("mre", "MRE (%)"),
            new("rmse", Words.WithUnit("RMSE", load.Unit)),
        ];
        List<StudyTable> tables =
        [
            new("models", "Errors an hour ahead", measures, PaperRow.Beside(Models, results, Score))
            {
                Remark =
                    "MAE and RMSE follow the size of the load. On any load but the paper's own, compare MRE alone.",
            },
        ];
        if (full)
            tables.Add(RunCases(split, lab, measures));
        return new(split.ToString(), tables, results[..Models.Length])
        {
            Headline = (Mre, "mean relative error in percent"),
            Figures = () => Draw(results[..Models.Length], split),
            Notices = split.Notices,
        };
    }

    private Block[] Draw(Predictions[] results, TimeSplit split) =>
        [
            Figures.OverTime($"The last {DaysDrawn} days", results, split.TestUntil - 24 * DaysDrawn, split.TestUntil),
            Figures.Histograms(results),
            Figures.AgainstActual(results[0]),
        ];

    private static double[] Score(Predictions result) =>
        [result.Scored.Mae(), result.Scored.Mape(), result.Scored.Rmse()];

    private static PaperRow[] Table(int window, int units, double[] hybrid, double[] lstm, double[] elm, double[] svr)
    {
        string shape = Shape(window, units);
        return
        [
            new("lstm-elm", $"lstm-elm:{shape},{LstmOptions("lstm.")}", hybrid),
            new("lstm", $"lstm:{shape},{LstmOptions()}", lstm),
            new("elm", $"elm:{shape}", elm),
            new("svr", Invariant($"svr:window={window},{Scaled}"), svr),
        ];
    }

    private static string Shape(int window, int units) => Invariant($"window={window},units={units},{Scaled}");

    private static string LstmOptions(string prefix = "") =>
        $"{prefix}dense=none,{prefix}loss=squared,{prefix}decay=0,{prefix}rate=0.02";

    private StudyTable RunCases(TimeSplit split, Lab lab, Measure[] measures)
    {
        TestPoints all = split.Points(hours: 1);
        // One more than a multiple of six shares no factor with 24.
        int stride = 1 + 6 * (int)Math.Ceiling((all.Count - MostCasePoints) / (6.0 * MostCasePoints));
        TestPoints points = all.Every(stride);
        IEnumerable<Trial> trials =
            from window in Enumerable.Range(Cases.FirstWindow, Windows)
            from units in CaseUnits
            from repeat in Enumerable.Range(0, Seeds)
            let spec = Invariant($"lstm:{Shape(window, units)},{LstmOptions()},steps={CaseUpdates}")
            select new Trial(new(Invariant($"{window} inputs, {units} units"), spec), split.TrainUntil, points)
            {
                Repeat = repeat,
            };

        StudyRow Row(IGrouping<string, double[]> seeds, int index) =>
            new(
                seeds.Key,
                [.. measures.Select((_, measure) => seeds.Average(errors => errors[measure]))],
                [.. measures.Select((_, measure) => measure == Cases.Measure ? Cases.Published[index] : double.NaN)]
            );

        return new(
            "cases",
            "The LSTM's 40 cases, each the mean of 10 seeds",
            measures,
            [.. lab.Run(split.Load, trials, 0.8).GroupBy(result => result.Name, Score).Select(Row)]
        )
        {
            Remark =
                Invariant($"Shortened: each network gets {CaseUpdates} updates, ")
                + Invariant($"and is scored on {points.Count:N0} hours spread over the test."),
        };
    }
}
