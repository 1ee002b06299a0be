using System.IO.Compression;
using MathNet.Numerics.LinearAlgebra;
using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Pretraining.Corpus;
using Wattcast.Pretraining.Training;
using Wattcast.Series;
using Wattcast.Tests.Support;
using static System.FormattableString;

namespace Wattcast.Tests.Models;

/// <summary>The program that trains the shipped network, on a generated corpus of one office.</summary>
public sealed class PretrainingTests : IDisposable
{
    private static readonly Recipe Small = new()
    {
        Rounds = 24,
        SitesPerRound = 6,
        Batch = 128,
        LearningRate = 0.02,
        Width = 16,
        Hidden = 16,
        AttentionLayers = 1,
        Heads = 1,
        HeldOut = "",
    };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-test-");
    private readonly LoadSeries office = Generated.Series(60, zone: "Europe/Berlin", end: "2025-05-05T00:00");

    public PretrainingTests()
    {
        File.WriteAllText(PathOf("sources.json"), """{ "made": { "nature": "simulated" } }""");
        File.WriteAllText(
            PathOf("series.csv"),
            "source,series,kind,country,zone,step_minutes,weather_site\nmade,one,\"office, small\",DE,Europe/Berlin,60,\n"
        );
        using var table = new StreamWriter(
            new GZipStream(File.Create(PathOf("made.csv.gz")), CompressionLevel.Fastest)
        );
        table.Write("time,one\n");
        for (int index = 0; index < office.Count; index++)
            table.Write(Invariant($"{office.Grid[index]},{office.Values[index]}\n"));
    }

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_corpus_is_laid_on_the_local_clock_with_its_holidays()
    {
        ClockSeries series = Assert.Single(Assert.Single(CorpusFolder.Read(folder.FullName, 1)).Series);
        int mayDay = ClockTime.DayOf(new(2025, 5, 1)) - series.FirstDay;
        Assert.Equal(DayType.Holiday, series.Types[mayDay]);
        Assert.Equal((float)office.Values[^(4 * 24 - 13)], series.Load[24 * mayDay + 13]);
    }

    [Fact]
    public void A_run_that_is_stopped_and_taken_up_on_other_threads_gives_the_same_weights()
    {
        Source[] corpus = CorpusFolder.Read(folder.FullName, 1);
        new TrainingRun(Small, threads: 1, TextWriter.Null).Train(
            corpus,
            PathOf("whole"),
            TestContext.Current.CancellationToken
        );

        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            new TrainingRun(Small, threads: 2, new StopAtCheckpoint(stop)).Train(corpus, PathOf("parts"), stop.Token)
        );
        Assert.Contains(
            "other options",
            Assert
                .Throws<WattcastException>(() => Checkpoint.Read(PathOf("parts.checkpoint"), Small with { Seed = 1 }))
                .Message
        );
        Assert.Equal(20, Checkpoint.Read(PathOf("parts.checkpoint"), Small).Rounds);
        new TrainingRun(Small, threads: 3, TextWriter.Null).Train(
            corpus,
            PathOf("parts"),
            TestContext.Current.CancellationToken
        );

        Assert.Equal(File.ReadAllBytes(PathOf("whole")), File.ReadAllBytes(PathOf("parts")));
    }

    [Fact]
    public void Muon_brings_every_singular_value_near_one_and_keeps_the_directions()
    {
        Wattcast.Numerics.Matrix gradient = Wattcast.Numerics.Matrix.Gaussian(10, 30, 5, new SeededRandom(1));
        Matrix<float> before = Matrix<float>.Build.DenseOfRowMajor(10, 30, gradient.ToArray());
        Matrix<float> after = Matrix<float>.Build.DenseOfRowMajor(10, 30, Muon.Orthogonalise(gradient).ToArray());
        var parts = before.Svd();
        Matrix<float> inOwnBasis = parts.U.Transpose() * after * parts.VT.Transpose();
        Assert.All(inOwnBasis.EnumerateIndexed(), cell =>
            Assert.InRange(cell.Item3, cell.Item1 == cell.Item2 ? 0.65 : -0.01, cell.Item1 == cell.Item2 ? 1.25 : 0.01)
        );
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private sealed class StopAtCheckpoint(CancellationTokenSource stop) : StringWriter
    {
        public override void WriteLine(string value)
        {
            if (value.StartsWith("round ", StringComparison.Ordinal))
                stop.Cancel();
        }
    }
}
