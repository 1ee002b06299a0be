using Wattcast.Preparation.Windows;
using Wattcast.Reports.Pages;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Cli.Studies.Papers;

/// <summary>Sixty hours ahead for one home, by a convolutional network and four rivals.</summary>
internal sealed class BuildingCnnStudy : Study
{
    private const int Hours = 60,
        Folds = 4,
        FoldStride = 7,
        FoldUpdates = 8000;
    private const string Windows = "window=60,base=mean";
    private const string Plain = $"{Windows},calendar=plain";
    private const string Training = "loss=squared,optimiser=adam,rate=0.001,schedule=constant,decay=0,clip=0";

    // Chosen on the two years before the test. Larger batches and longer fits overfit.
    private const string Seq2SeqShape = "calendar=fine,units=32,dense=32,members=4";
    private const string Seq2SeqTraining = "loss=squared,batch=16,steps=2000,rate=0.02,decay=2";

    private static readonly PaperDates Dates = new(
        new(2006, 12, 16),
        new(2009, 12, 16),
        new(2009, 12, 16),
        new(2010, 11, 27),
        new(2010, 11, 27)
    );

    private static readonly Entrant Cnn = new("cnn", $"cnn:defaults=paper,{Plain},{Training}"),
        Mlp = new("mlp", $"mlp:{Plain},units=20x20,{Training}"),
        Svr = new("svr", $"svr:{Plain},samples=2000");

    private static readonly PaperRow[] Models =
    [
        new(Cnn, 0.677),
        new("seq2seq", $"seq2seq:{Windows},{Seq2SeqShape},{Seq2SeqTraining}", 0.625),
        new("fcrbm", $"fcrbm:{Windows}", 0.663),
        new(Mlp, 0.691),
        new(Svr, 0.814),
    ];

    private static readonly double[] PublishedCases = [0.732, 0.734, 0.746, 0.766, 0.744, 0.737, 0.757, 0.756];

    private static readonly PaperRow[] CrossValidated =
    [
        .. PublishedCases.Select(
            (rmse, index) =>
                new PaperRow(
                    Cnn.With(Invariant($"case={index + 1},steps={FoldUpdates}")) with
                    {
                        Name = Invariant($"cnn case {index + 1}"),
                    },
                    rmse
                )
        ),
        new(Mlp.With(Invariant($"steps={FoldUpdates}")), 0.736),
        new(Svr, 0.895),
        new(Entrant.Persistence),
    ];

    public override string Name => "building-cnn";

    public override string Paper => "Amarasinghe, Marino and Manic, 2017";

    public override string PaperData => "one French household, in kW";

    public override StudyResult Run(LoadSeries load, Lab lab, bool full)
    {
        var split = TimeSplit.Like(Dates, load);
        Predictions[] results = lab.Run(
            load,
            split.Trials(Models.Select(model => model.Entrant), Hours),
            full ? 0.3 : 1
        );
        Measure[] measures = [new("rmse", Words.WithUnit("RMSE", load.Unit))];
        List<StudyTable> tables =
        [
            new(
                "models",
                "RMSE over the next 60 hours (Table II)",
                measures,
                PaperRow.Beside(Models, results, result => [result.Scored.Rmse()])
            )
            {
                Remark = "The paper quotes its figures for seq2seq and fcrbm from other work.",
            },
        ];
        if (full)
        {
            tables.Add(
                new(
                    "cross_validation",
                    "Mean RMSE of four contiguous folds (Tables II and III)",
                    measures,
                    CrossValidate(load, lab)
                )
                {
                    Remark =
                        Invariant($"Shortened: each network gets {FoldUpdates:N0} updates, ")
                        + Invariant($"and a forecast is scored every {FoldStride} hours."),
                }
            );
        }
        return new(split.ToString(), tables, results[..Models.Length])
        {
            Headline = (0, measures[0].Heading),
            Figures = () => Draw(results[0], split, lab),
            Notices = split.Notices,
        };
    }

    private static Block[] Draw(Predictions cnn, TimeSplit split, Lab lab)
    {
        Block Sample(string period, int origin) =>
            Figures.OverTime(
                $"One forecast from the middle of the {period}",
                lab.Again([cnn], new TestPoints([origin], Hours), share: 0),
                origin,
                origin + Hours
            );
        return
        [
            Sample("training period", split.TrainUntil / 2),
            Sample("test", (split.TestFrom + split.TestUntil - Hours) / 2),
        ];
    }

    private static StudyRow[] CrossValidate(LoadSeries load, Lab lab)
    {
        IEnumerable<Trial> Fold(int fold)
        {
            (int first, int end) = (fold * load.Count / Folds, (fold + 1) * load.Count / Folds);
            TestPoints points = TestPoints.Between(Math.Max(first, Hours), end, Hours).Every(FoldStride);
            var marks = new TargetMarks(hour => hour < first || hour >= end);
            return CrossValidated.Select(row => new Trial(row.Entrant, load.Count, points) { Targets = marks });
        }

        ILookup<string, double> errors = lab.Run(load, Enumerable.Range(0, Folds).SelectMany(Fold), 0.7)
            .ToLookup(result => result.Name, result => result.Scored.Rmse());
        return
        [
            .. CrossValidated.Select(row => new StudyRow(
                row.Entrant.Name,
                [errors[row.Entrant.Name].Average()],
                row.Published
            )),
        ];
    }
}
