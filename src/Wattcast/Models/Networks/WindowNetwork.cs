using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Models.Boltzmann;
using Wattcast.Models.Windows;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Models.Networks;

/// <summary>A network that reads a window of past load and gives the whole horizon at once.</summary>
/// <param name="name">What notices call it.</param>
/// <param name="windows">How its input is prepared.</param>
/// <param name="layers">
/// Its hidden layers, with any L2 penalties set against a loss in percent. Its input and output follow the data.
/// </param>
/// <param name="training">How it is trained.</param>
internal sealed class WindowNetwork(string name, WindowOptions windows, NetworkSpec layers, NetworkTraining training)
    : Model
{
    // Below these shares of its scale, a load makes a percentage loss unsuited, or unusable. A few such are borne.
    private const double UnsuitedLoadShare = 0.4;
    private const double UnusableLoadShare = 0.02;
    private const double MostLowReadingsShare = 0.01;

    // The slopes of these losses at a typical error, against that of absolute error.
    private const double SquaredLossSlope = 0.2;
    private const double PinballLossSlope = 0.5;

    private const double OnePercent = 0.01;

    public override string Name => name;

    /// <summary>If set, it gives the dense layers their starting weights.</summary>
    public BeliefPretraining? Pretraining { get; init; }

    /// <summary>How many networks are averaged. They differ in their seeds.</summary>
    public int Members { get; init; } = 1;

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        var examples = WindowExamples.From(windows, history, task);
        WindowLayout layout = examples.Layout;
        (Loss loss, double perPercent) = ChooseLoss(layout, CleanHistory.Whole(history), task.Log);
        NetworkSpec spec = layers with
        {
            Steps = layout.SequenceSteps,
            Channels = layout.Channels,
            SideInputs = layout.SideInputs,
            Outputs = layout.Outputs,
            DecoderSteps = layout.Decodes ? layout.Outputs : 0,
            Sequence =
            [
                .. FittedTo(layout.SequenceSteps)
                    .Select(layer => layer is RecurrentSpec cells ? cells with { L2 = cells.L2 * perPercent } : layer),
            ],
            Dense = [.. layers.Dense.Select(layer => layer with { L2 = layer.L2 * perPercent })],
        };
        float[] start = Pretraining?.Run(spec, examples, task) ?? [];
        NetworkTraining settled = training with { Options = training.Options with { Loss = loss, Start = start } };
        TrainedNetwork Member(int member, TrainingTask part) =>
            settled.Run(name, spec, examples, part with { Seed = SeededRandom.Derive(task.Seed, member) });
        return new WindowNetworkPredictor(
            layout,
            Members == 1 ? [settled.Run(name, spec, examples, task)] : task.InParallel(Members, Member)
        );
    }

    /// <summary>The loss, and roughly how much of it an error of one percent of the load is.</summary>
    private (Loss Loss, double PerPercent) ChooseLoss(WindowLayout layout, CleanHistory clean, TrainingLog log)
    {
        if (training.Loss is LossKind.Percentage or LossKind.Suited)
        {
            // A percentage needs targets that differ from the load by a constant, and a load that stays clear of zero.
            double low =
                (training.Loss == LossKind.Suited ? UnsuitedLoadShare : UnusableLoadShare) * clean.Scale(clean.End);
            int lowLoads = 0;
            foreach (double load in clean.Filled)
                lowLoads += load < low ? 1 : 0;
            if (
                layout is { Base: WindowBase.Fixed or WindowBase.Range, Scale.Deviation: > 0 }
                && lowLoads < MostLowReadingsShare * clean.Filled.Length
            )
                return (Loss.Percentage(layout.Scale.Mean / layout.Scale.Deviation), 1);
            log.Add(
                new Notice(
                    NoticeKind.Training,
                    "loss_changed",
                    $"The model {name} is trained on absolute error, since a percentage needs "
                        + "base=range or fixed, and a load that stays well above zero.",
                    [("model", name)]
                )
            );
        }
        double percent =
            layout.Scale.Deviation > 0
                ? OnePercent * layout.Gain * Math.Min(clean.Scale(clean.End) / layout.Scale.Deviation, 1)
                : 0;
        return training.Loss switch
        {
            LossKind.Squared => (Loss.Squared, SquaredLossSlope * percent),
            LossKind.Pinball => (Loss.Pinball((float)training.Quantile), PinballLossSlope * percent),
            _ => (Loss.Absolute, percent),
        };
    }

    /// <summary>The sequence layers, padded and with less pooling if they would shrink the window to nothing.</summary>
    private SequenceSpec[] FittedTo(int steps)
    {
        static int Left(int steps, SequenceSpec layer) =>
            layer switch
            {
                ConvolutionSpec { Padded: false } convolution => Math.Max(0, steps - convolution.Kernel + 1),
                MaxPoolSpec pooling => steps / pooling.Size,
                _ => steps,
            };

        bool fits = layers.Sequence.Aggregate(steps, Left) > 0;
        List<SequenceSpec> fitted = [];
        foreach (SequenceSpec layer in layers.Sequence)
        {
            if (layer is MaxPoolSpec pooling && (pooling.Size == 1 || pooling.Size > steps))
                continue;
            fitted.Add(layer is ConvolutionSpec convolution && !fits ? convolution with { Padded = true } : layer);
            steps = Left(steps, fitted[^1]);
        }
        return [.. fitted];
    }
}

internal sealed class WindowNetworkPredictor(WindowLayout layout, IReadOnlyList<TrainedNetwork> networks) : Predictor
{
    public override Prediction Predict(History history)
    {
        (float[] input, float[] bases) = WindowReader.Latest(layout, history);
        var outputs = new float[layout.Outputs];
        var mean = new float[layout.Outputs];
        foreach (TrainedNetwork network in networks)
        {
            network.Predict(input, outputs);
            TensorPrimitives.Add(mean, outputs, mean);
        }
        TensorPrimitives.Divide(mean, networks.Count, mean);
        return new(layout.ToLoad(mean, bases));
    }

    public static WindowNetworkPredictor Load(State state)
    {
        var layout = WindowLayout.Load(state.Part("layout"));
        TrainedNetwork Read(State network) => StoredNetwork.Load(network, layout.InputSize, layout.Outputs);
        TrainedNetwork[] others = state.Has("others") ? state.Parts("others", Read) : [];
        return new(layout, [Read(state.Part("network")), .. others]);
    }

    internal override State Save() =>
        new("window-network")
        {
            { "layout", layout.Save() },
            { "network", networks[0].Save() },
            { "others", networks.Skip(1).Select(network => network.Save()) },
        };

    internal override int LookBack(TimeGrid grid) => layout.LookBack;

    internal override int UsefulLookBack(TimeGrid grid) => layout.UsefulLookBack(grid);
}
