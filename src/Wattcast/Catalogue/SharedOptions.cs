using Wattcast.Models.Networks;
using Wattcast.Neural;
using Wattcast.Preparation.Windows;

namespace Wattcast.Catalogue;

/// <summary>Options that several models take.</summary>
internal static class SharedOptions
{
    private static readonly (string Word, WindowBase Value)[] Bases =
    [
        ("profile", WindowBase.Profile),
        ("mean", WindowBase.WindowMean),
        ("last", WindowBase.LastValue),
        ("fixed", WindowBase.Fixed),
        ("range", WindowBase.Range),
    ];

    private static readonly (string Word, CalendarDetail Value)[] Calendars =
    [
        ("full", CalendarDetail.Full),
        ("fine", CalendarDetail.Fine),
        ("plain", CalendarDetail.Plain),
        ("none", CalendarDetail.None),
    ];

    /// <summary>What a window model reads by default.</summary>
    public static WindowOptions UsualWindows { get; } = new() { Base = WindowBase.Profile };

    /// <summary>Whether the options that are not given follow the model's paper.</summary>
    public static bool FollowsPaper(OptionReader options) =>
        options.Choice("defaults", false, "Where the other defaults come from", ("tuned", false), ("paper", true));

    public static WindowOptions Windows(OptionReader options) => Windows(options, UsualWindows);

    public static WindowOptions Windows(OptionReader options, WindowOptions usual) =>
        usual with
        {
            Window = options.WholeOrAuto(
                "window",
                1,
                WindowLayout.MostWindow,
                "Steps of past load that it reads",
                usual.UsualWindow
            ),
            Pool = options.WholeOrAuto("pool", 1, WindowLayout.MostPool, "Readings averaged into one step"),
            Base = options.Choice("base", usual.Base, "What loads are measured from", Bases),
            Calendar = options.Choice("calendar", usual.Calendar, "How it is told the time", Calendars),
        };

    public static Activation Activation(OptionReader options, Activation usual) =>
        options.Choice(
            "activation",
            usual,
            "In the dense layers",
            ("relu", Neural.Activation.Relu),
            ("leaky-relu", Neural.Activation.LeakyRelu),
            ("silu", Neural.Activation.Silu),
            ("tanh", Neural.Activation.Tanh),
            ("sigmoid", Neural.Activation.Sigmoid)
        );

    /// <summary>How many updates, how large and how fast.</summary>
    public static NetworkTraining Updates(OptionReader options, NetworkTraining usual) =>
        usual with
        {
            Steps = options.WholeOrAuto("steps", 1, 10_000_000, "Exactly this many updates, with no early stop"),
            Options = usual.Options with
            {
                Batch = options.Whole("batch", usual.Options.Batch, 1, 4096, "Examples in each update"),
                LearningRate = options.Number("rate", usual.Options.LearningRate, 1e-7, 1e3, "The learning rate"),
            },
        };

    /// <summary>Those, and what is minimised and how.</summary>
    public static NetworkTraining Training(OptionReader options, NetworkTraining usual)
    {
        usual = Optimisation(options, Updates(options, usual));
        return usual with
        {
            Loss = options.Choice(
                "loss",
                usual.Loss,
                "The error that is minimised",
                ("absolute", LossKind.Absolute),
                ("squared", LossKind.Squared),
                ("percentage", LossKind.Percentage),
                ("pinball", LossKind.Pinball),
                ("auto", LossKind.Suited)
            ),
            Quantile = options.Number("quantile", usual.Quantile, 0.01, 0.99, "The level that pinball loss aims at"),
        };
    }

    /// <summary>The update rule.</summary>
    public static NetworkTraining Optimisation(OptionReader options, NetworkTraining usual) =>
        usual with
        {
            Options = usual.Options with
            {
                Optimiser = options.Choice(
                    "optimiser",
                    usual.Options.Optimiser,
                    "The update rule",
                    ("adam", Optimiser.Adam),
                    ("rmsprop", Optimiser.RmsProp),
                    ("momentum", Optimiser.Momentum),
                    ("sgd", Optimiser.Sgd)
                ),
                Schedule = options.Choice(
                    "schedule",
                    usual.Options.Schedule,
                    "How the rate changes",
                    ("cycle", Schedule.OneCycle),
                    ("constant", Schedule.Constant)
                ),
                WeightDecay = options.Number("decay", usual.Options.WeightDecay, 0, 100, "Weight decay, as in AdamW"),
                ClipNorm = options.Number(
                    "clip",
                    usual.Options.ClipNorm,
                    0,
                    1e6,
                    "The longest gradient; 0 sets no limit"
                ),
            },
        };
}
