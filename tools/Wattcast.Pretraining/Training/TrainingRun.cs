using System.Diagnostics;
using Wattcast.Neural;
using Wattcast.Pretraining.Corpus;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Pretraining.Training;

/// <summary>
/// A whole run: it takes up any checkpoint beside the output, trains, reports, and writes the weights.
/// </summary>
internal sealed class TrainingRun(Recipe recipe, int threads, TextWriter log)
{
    private const int RoundsPerCheckpoint = 20;
    private const int RoundsPerScore = 200;

    // A multiply-add is two operations, and is done once forward and twice backward.
    private const double OperationsPerMultiplyAdd = 6;

    public void Train(Source[] corpus, string output, CancellationToken cancellation)
    {
        string[] names = recipe.HeldOut.Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (names.Except(corpus.Select(source => source.Name)).FirstOrDefault() is { } unknown)
            throw new WattcastException($"The corpus has no source \"{unknown}\". Name its own in --held-out.");
        Source[] heldOut = Array.FindAll(corpus, source => names.Contains(source.Name));
        var mixture = new Mixture([.. corpus.Except(heldOut)], recipe.GeneratedShare);

        string checkpointPath = output + ".checkpoint";
        Checkpoint checkpoint = File.Exists(checkpointPath)
            ? Checkpoint.Read(checkpointPath, recipe)
            : Checkpoint.Start(recipe);
        log.WriteLine(
            Invariant($"{checkpoint.Network.Stored.Length:N0} weights, from round {checkpoint.Rounds}: {recipe}")
        );
        using var trainer = new Pretrainer(recipe, mixture, checkpoint, threads);
        var clock = Stopwatch.StartNew();
        long samples = 0;
        while (trainer.Rounds < recipe.Rounds)
        {
            LossSum loss = default;
            for (int left = Math.Min(RoundsPerCheckpoint, recipe.Rounds - trainer.Rounds); left > 0; left--)
            {
                cancellation.ThrowIfCancellationRequested();
                loss += trainer.RunRound();
            }
            samples += loss.Count;
            checkpoint = trainer.Checkpoint;
            checkpoint.Write(checkpointPath, recipe);
            log.WriteLine(Progress(trainer, loss, samples, clock.Elapsed));
            if (heldOut.Length > 0 && (trainer.Rounds % RoundsPerScore == 0 || trainer.Rounds == recipe.Rounds))
                log.WriteLine(
                    string.Join(Environment.NewLine, HeldOutScores.Table(checkpoint.Network, heldOut, threads))
                );
        }
        Checkpoint.WriteWhole(output, checkpoint.Network.Save());
        File.Delete(checkpointPath);
    }

    private static string Progress(Pretrainer trainer, LossSum loss, long samples, TimeSpan elapsed)
    {
        (Stopwatch drawing, Stopwatch learning, Stopwatch moving) = trainer.Clocks;
        double operations = OperationsPerMultiplyAdd * trainer.Checkpoint.Network.Layout.MultiplyAdds * samples;
        return Invariant($"round {trainer.Rounds}: loss {loss.Mean:F4}, {samples / 1e6:F1}M ")
            + Invariant($"samples in {elapsed.TotalSeconds:F0} s ")
            + Invariant($"(sites {drawing.Elapsed / elapsed:P0}, gradients ")
            + Invariant($"{learning.Elapsed / elapsed:P0}, optimiser {moving.Elapsed / elapsed:P0}), ")
            + Invariant($"{operations / elapsed.TotalSeconds / 1e9:F0} GFLOP/s in dense layers");
    }
}
