using Wattcast.Numerics;
using Wattcast.Preparation.Windows;

namespace Wattcast.Cli.Studies.Papers;

/// <summary>Windows that each have one target, dealt 64% to training, 16% to validation and 20% to the test.</summary>
internal sealed class WindowSplit
{
    public const double TrainingShare = 0.64;
    private const double UntestedShare = 0.8;

    private readonly int hours;
    private readonly int[] training,
        validation;

    /// <param name="count">Hours in the series.</param>
    /// <param name="window">Hours in.</param>
    /// <param name="hours">From the origin to the end of the target.</param>
    /// <param name="shuffle">Shuffles the windows first. If null they stay in order of time.</param>
    public WindowSplit(int count, int window, int hours, SeededRandom? shuffle)
    {
        int[] origins = TestPoints.Between(window, count, hours).Origins;
        shuffle?.Shuffle<int>(origins);
        (int trained, int untested) = ((int)(TrainingShare * origins.Length), (int)(UntestedShare * origins.Length));
        (this.hours, training, validation) = (hours, origins[..trained], origins[trained..untested]);
        Test = Points(origins[untested..]);
        // In order of time, a model sees nothing that came after the first test origin.
        FitUntil = shuffle is null ? Test.Origins[0] : count;
    }

    public int FitUntil { get; }

    public TestPoints Training => Points(training);

    public TestPoints Test { get; }

    public TargetMarks Marks =>
        new(Targets(training).Contains) { Validates = Targets(validation).Contains, SkippedLeads = hours - 1 };

    private TestPoints Points(int[] origins) => new([.. origins.Order()], hours, hours - 1);

    private HashSet<int> Targets(int[] origins) => [.. origins.Select(origin => origin + hours - 1)];
}
