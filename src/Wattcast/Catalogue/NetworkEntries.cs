using Wattcast.Models.Boltzmann;
using Wattcast.Models.Global;
using Wattcast.Models.Networks;
using Wattcast.Neural;
using Wattcast.Preparation.Windows;

namespace Wattcast.Catalogue;

/// <summary>The catalogue's neural networks.</summary>
internal static class NetworkEntries
{
    private const int MostUnits = 1024;

    // Amarasinghe, Marino and Manic, Table I. The eighth needs padding to fit 60 inputs.
    private static readonly ConvolutionShape[] CnnCases =
    [
        new([4], [10], [2], [20, 20]),
        new([4], [10], [5], [20, 20]),
        new([4], [20], [2], [10, 10]),
        new([10], [20], [2], [10, 10]),
        new([5, 5], [10, 5], [3, 3], [20, 20]),
        new([4, 8, 8], [10, 10, 6], [2, 2, 2], [20, 20]),
        new([4, 4, 8], [10, 5, 2], [1, 1, 2], [10]),
        new([4, 8, 16, 16, 32], [3, 3, 3, 3, 3], [2, 2, 2, 2, 2], [20, 20]),
    ];

    private static readonly NetworkTraining Perceptron = new() { Epochs = 30, Limits = (600, 20_000) };

    private static readonly NetworkTraining PeepholePaper = new()
    {
        Options = new()
        {
            LearningRate = 0.001,
            ClipNorm = 1,
            Patience = 8,
        },
        Loss = LossKind.Squared,
        Epochs = 30,
        Limits = (3000, 15_000),
    };

    private static readonly NetworkTraining StackedPaper = new()
    {
        Options = new()
        {
            LearningRate = 0.01,
            Schedule = Schedule.OneCycle,
            Optimiser = Optimiser.RmsProp,
            Patience = 12,
        },
        Loss = LossKind.Suited,
    };

    public static IEnumerable<CatalogueEntry> All { get; } =
    [
        new("dense", "The mean of a few dense networks on lags, calendar and weather", Dense),
        new(
            "global",
            "Dense networks trained across all the series, and adapted to each by its recent errors",
            options => new GlobalModel(
                options.Sizes("units", [96, 48], MostUnits, "Units in each hidden layer"),
                options.Whole("members", 2, 1, 64, "How many networks are averaged"),
                SharedOptions.Updates(options, GlobalModel.UsualTraining)
            )
        ),
        new("mlp", "A multilayer perceptron over a window of past load", Mlp),
        new("rnn", "A simple recurrent network over a window of past load", options => Recurrent(options, Cell.Simple)),
        new("gru", "A network of gated recurrent units over a window of past load", options =>
            Recurrent(options, Cell.Gru)
        ),
        new("lstm", "A long short-term memory network over a window of past load", options =>
            Recurrent(options, Cell.Lstm)
        ),
        new("peephole-lstm", "Narayan and Hipel's LSTM with peepholes, and eight variants of its cell", Peephole),
        new("stacked-rnn", "Matrenin and others' two recurrent layers, with dropout and L2", options =>
            Stacked(options, convolves: false)
        ),
        new("conv-rnn", "The stacked network with convolutions in front", options => Stacked(options, convolves: true)),
        new("cnn", "Amarasinghe and others' convolutional network, with the calendar joined at its dense layers", Cnn),
        new("seq2seq", "An LSTM that encodes past load, and one that decodes the horizon from its calendar", Seq2Seq),
        new("dbn", "A deep belief network: restricted Boltzmann machines trained layer by layer, then tuned", Belief),
    ];

    private static DenseNetworks Dense(OptionReader options)
    {
        var usual = new DenseNetworks();
        return new DenseNetworks
        {
            Units = options.Sizes("units", usual.Units, MostUnits, "Units in each hidden layer"),
            Members = options.Whole("members", usual.Members, 1, 64, "How many networks are averaged"),
            Training = SharedOptions.Updates(options, usual.Training),
        };
    }

    private static WindowNetwork Mlp(OptionReader options)
    {
        WindowOptions windows = SharedOptions.Windows(options);
        int[] units = options.Sizes("units", [64, 32], MostUnits, "Units in each hidden layer");
        Activation activation = SharedOptions.Activation(options, Activation.Relu);
        double l2 = options.Number("l2", 0, 0, 1e3, "The L2 penalty, against a loss in percent");
        NetworkSpec layers = new() { Dense = [.. units.Select(size => new DenseSpec(size, activation) { L2 = l2 })] };
        return new(options.Model, windows, layers, SharedOptions.Training(options, Perceptron));
    }

    private static WindowNetwork Recurrent(OptionReader options, Cell cell)
    {
        WindowOptions windows = SharedOptions.Windows(options);
        NetworkSpec layers = new()
        {
            Sequence = Cells(options, [48], units => new RecurrentSpec(cell, units), dropout: 0),
            Dense = Head(options, [64], Activation.Silu),
        };
        return new(options.Model, windows, layers, SharedOptions.Training(options, new()));
    }

    private static WindowNetwork Peephole(OptionReader options)
    {
        bool paper = SharedOptions.FollowsPaper(options);
        WindowOptions usual = paper ? new() { Base = WindowBase.LastValue } : SharedOptions.UsualWindows;
        WindowOptions windows = SharedOptions.Windows(options, usual);
        PeepholeVariant variant = options.Choice(
            "variant",
            PeepholeVariant.Vanilla,
            "The cell",
            ("vanilla", PeepholeVariant.Vanilla),
            ("no-input-gate", PeepholeVariant.NoInputGate),
            ("no-forget-gate", PeepholeVariant.NoForgetGate),
            ("no-output-gate", PeepholeVariant.NoOutputGate),
            ("no-input-activation", PeepholeVariant.NoInputActivation),
            ("no-output-activation", PeepholeVariant.NoOutputActivation),
            ("coupled-gates", PeepholeVariant.CoupledGates),
            ("no-peepholes", PeepholeVariant.NoPeepholes),
            ("full-gate-recurrence", PeepholeVariant.FullGateRecurrence)
        );
        NetworkSpec layers = new()
        {
            Sequence = Cells(
                options,
                [24],
                units => new RecurrentSpec(Cell.Peephole, units) { Variant = variant, PaperStart = true },
                dropout: 0
            ),
            // With no dense layer, the calendar and the coming weather can only add a straight line to the output.
            Dense = Head(options, paper ? [] : [64], Activation.Silu),
        };
        NetworkTraining training = paper ? PeepholePaper : new() { Epochs = 30 };
        return new(options.Model, windows, layers, SharedOptions.Training(options, training));
    }

    private static WindowNetwork Stacked(OptionReader options, bool convolves)
    {
        bool paper = SharedOptions.FollowsPaper(options);
        WindowOptions usual = paper ? new() { UsualWindow = 120 } : SharedOptions.UsualWindows;
        // A percentage cannot be taken of a load that is measured from its profile.
        if (paper || options.Peek("loss") is "percentage" or "auto")
            usual = usual with { Base = WindowBase.Range };
        WindowOptions windows = SharedOptions.Windows(options, usual);
        SequenceSpec[] front = convolves ? Convolutions(options, new([16], [5], [2], [])) : [];
        Cell cell = options.Choice(
            "cell",
            Cell.Lstm,
            "The recurrent cell",
            ("lstm", Cell.Lstm),
            ("gru", Cell.Gru),
            ("rnn", Cell.Simple)
        );
        (bool drops, bool shrinks) = options.Choice(
            "regularisation",
            (true, true),
            "What holds it back",
            ("both", (true, true)),
            ("dropout", (true, false)),
            ("l2", (false, true)),
            ("none", (false, false))
        );
        double l2 = options.Number(
            "l2",
            paper ? 0.02 : 0.0001,
            0,
            1e3,
            "The L2 penalty on the recurrent layers' input weights, against a loss in percent"
        );
        double denseL2 = options.Number("dense-l2", paper ? 0.05 : 0.0001, 0, 1e3, "The same on the dense layers");
        SequenceSpec[] cells = Cells(
            options,
            [64, 32],
            units => new RecurrentSpec(cell, units) { L2 = shrinks ? l2 : 0 },
            dropout: paper ? 0.4 : 0.1
        );
        NetworkSpec layers = new()
        {
            Sequence = [.. front, .. cells.Where(layer => drops || layer is not DropoutSpec)],
            Dense =
            [
                .. Head(options, paper ? [16, 8] : [64, 32], Activation.Relu)
                    .Select(layer => layer with { L2 = shrinks ? denseL2 : 0 }),
            ],
            OutputActivation = windows.Base == WindowBase.Range ? Activation.Sigmoid : Activation.Identity,
        };
        return new(options.Model, windows, layers, SharedOptions.Training(options, paper ? StackedPaper : new()));
    }

    private static WindowNetwork Cnn(OptionReader options)
    {
        bool paper = SharedOptions.FollowsPaper(options);
        WindowOptions usual = paper ? new() { Calendar = CalendarDetail.Plain } : SharedOptions.UsualWindows;
        WindowOptions windows = SharedOptions.Windows(options, usual with { UsualWindow = 60 });
        ConvolutionShape shape = CnnCases[
            options.Whole(
                "case",
                1,
                1,
                CnnCases.Length,
                "One of the paper's architectures, which the next options change"
            ) - 1
        ];
        NetworkSpec layers = new()
        {
            Sequence = Convolutions(options, shape),
            Dense = Head(options, shape.Dense, Activation.Relu),
        };
        NetworkTraining training = new()
        {
            Loss = paper ? LossKind.Squared : LossKind.Absolute,
            Epochs = 60,
            Limits = (3000, 40_000),
        };
        return new(options.Model, windows, layers, SharedOptions.Training(options, training));
    }

    private static WindowNetwork Seq2Seq(OptionReader options)
    {
        WindowOptions windows = SharedOptions.Windows(options, SharedOptions.UsualWindows with { Decodes = true });
        NetworkSpec layers = new()
        {
            Sequence = Cells(options, [32], units => new RecurrentSpec(Cell.Lstm, units), dropout: 0),
            Dense = Head(options, [], Activation.Silu),
        };
        return new(options.Model, windows, layers, SharedOptions.Training(options, new() { Epochs = 6 }))
        {
            Members = options.Whole("members", 1, 1, 64, "How many networks are averaged"),
        };
    }

    private static WindowNetwork Belief(OptionReader options)
    {
        WindowOptions windows = SharedOptions.Windows(options);
        int[] units = options.Sizes("units", [64, 32], MostUnits, "Hidden units in each machine");
        if (units is [])
            throw options.Wrong("units", "none", "the units of at least one machine");
        int updates = options.Whole("pretrain", 1000, 0, 1_000_000, "Updates of each machine before the tuning");
        NetworkSpec layers = new() { Dense = [.. units.Select(size => new DenseSpec(size, Activation.Sigmoid))] };
        return new(options.Model, windows, layers, SharedOptions.Training(options, Perceptron))
        {
            Pretraining = updates > 0 ? new BeliefPretraining(updates) : null,
        };
    }

    /// <summary>Recurrent layers, with dropout between them.</summary>
    private static SequenceSpec[] Cells(
        OptionReader options,
        int[] usualUnits,
        Func<int, RecurrentSpec> cell,
        double dropout
    )
    {
        int[] units = options.Sizes("units", usualUnits, MostUnits, "Units in each recurrent layer");
        if (units is [])
            throw options.Wrong("units", "none", "the units of at least one layer");
        int layers = options.WholeOrAuto(
            "layers",
            1,
            8,
            "Recurrent layers; the last size in units is repeated to make them up"
        ) ?? units.Length;
        dropout = options.Number(
            "dropout",
            dropout,
            0,
            0.95,
            "The share of values dropped between recurrent layers in training"
        );
        return
        [
            .. Enumerable
                .Range(0, layers)
                .SelectMany(
                    IEnumerable<SequenceSpec> (layer) =>
                        [
                            .. layer > 0 && dropout > 0 ? [new DropoutSpec(dropout)] : Array.Empty<SequenceSpec>(),
                            cell(units[Math.Min(layer, units.Length - 1)]),
                        ]
                ),
        ];
    }

    private static DenseSpec[] Head(OptionReader options, int[] usualUnits, Activation usualActivation)
    {
        int[] units = options.Sizes("dense", usualUnits, MostUnits, "Units in each dense layer");
        Activation activation = SharedOptions.Activation(options, usualActivation);
        return [.. units.Select(size => new DenseSpec(size, activation))];
    }

    private static SequenceSpec[] Convolutions(OptionReader options, ConvolutionShape usual)
    {
        int[] filters = options.Sizes("filters", usual.Filters, 256, "Filters in each convolution");
        int[] kernels = options.Sizes(
            "kernels",
            usual.Kernels,
            256,
            "The width of each convolution; the last is repeated"
        );
        int[] pools = options.Sizes(
            "max-pool",
            usual.Pools,
            64,
            "The width of the max pooling after each; the last is repeated"
        );
        if (kernels is [])
            throw options.Wrong("kernels", "none", "at least one width");
        static int At(int[] sizes, int layer) => sizes is [] ? 1 : sizes[Math.Min(layer, sizes.Length - 1)];
        return
        [
            .. filters.SelectMany(
                IEnumerable<SequenceSpec> (count, layer) =>
                    [new ConvolutionSpec(count, At(kernels, layer), Activation.Relu), new MaxPoolSpec(At(pools, layer))]
            ),
        ];
    }

    private sealed record ConvolutionShape(int[] Filters, int[] Kernels, int[] Pools, int[] Dense);
}
