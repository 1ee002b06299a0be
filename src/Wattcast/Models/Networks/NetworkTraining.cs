using Wattcast.Models.Windows;
using Wattcast.Neural;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Models.Networks;

internal enum LossKind
{
    Absolute,
    Squared,
    Percentage,
    Pinball,

    /// <summary>
    /// Percentage, unless the load is often low: a percentage would then pull every forecast down to the base load.
    /// </summary>
    Suited,
}

/// <summary>How a model trains a network: for exactly so many updates, or for as long as suits the data.</summary>
internal sealed record NetworkTraining
{
    /// <summary>
    /// Forward multiply-adds that training may spend when left to itself. The default is about ten seconds on one fast
    /// core.
    /// </summary>
    public double MostWork { get; init; } = 3e11;

    public TrainerOptions Options { get; init; } =
        new()
        {
            LearningRate = 0.005,
            Schedule = Schedule.OneCycle,
            WeightDecay = 0.05,
            Loss = Neural.Loss.Absolute,
            ClipNorm = 1,
            Patience = 8,
        };

    /// <summary>
    /// Exactly this many updates, with no early stop. If null, <see cref="Epochs"/> within <see cref="Limits"/>.
    /// </summary>
    public int? Steps { get; init; }

    /// <summary>For a window network, which turns it into a loss on its scaled targets.</summary>
    public LossKind Loss { get; init; }

    public double Quantile { get; init; } = 0.5;

    public double Epochs { get; init; } = 12;

    public (int Least, int Most) Limits { get; init; } = (400, 12_000);

    /// <summary>Unless the updates are fixed, the latest windows are held out to stop on.</summary>
    public TrainedNetwork Run(string model, NetworkSpec spec, WindowExamples windows, TrainingTask task)
    {
        (WindowExamples training, WindowExamples? validation) = Steps is null ? windows.SplitByTime() : (windows, null);
        return Run(model, spec, training, validation, task);
    }

    public TrainedNetwork Run(
        string model,
        NetworkSpec spec,
        Examples training,
        Examples? validation,
        TrainingTask task
    )
    {
        try
        {
            double affordable = MostWork / new ParameterLayout(spec).MultiplyAdds / Options.Batch;
            double wanted = Epochs * training.Count / Options.Batch;
            int steps = Steps ?? (int)Math.Clamp(Math.Min(wanted, affordable), Limits.Least, Limits.Most);
            TrainedNetwork network = Trainer.Train(
                spec,
                training,
                validation,
                Options with
                {
                    Steps = steps,
                    Seed = task.Seed,
                    Threads = task.Threads,
                },
                task.Progress.Report,
                task.Cancellation
            );
            task.Log.Add(new LossCurve(model, network.Curve, network.BestStep));
            return network;
        }
        catch (Exception tooLarge) when (tooLarge is ArgumentException or OverflowException)
        {
            throw new OptionException(
                $"The network of {model} cannot be built. {tooLarge.Message} "
                    + "Give it a smaller window, batch or number of units."
            );
        }
        catch (DivergenceException diverged)
        {
            throw new WattcastException(
                Invariant($"Training {model} diverged at update {diverged.Step}. ")
                    + Invariant($"Give it a rate below {Options.LearningRate}, ")
                    + Invariant($"as in {model}:rate={Options.LearningRate / 10:0.########}."),
                diverged
            );
        }
    }
}
