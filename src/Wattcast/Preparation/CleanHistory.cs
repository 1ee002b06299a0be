using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>A history with its faults found and its gaps filled, from that history alone. Indexes are the history's.</summary>
internal sealed class CleanHistory
{
    private const int RecentDays = 84;
    private const int LeastRecentSteps = 800;

    private readonly double[] trusted,
        filled;
    private readonly RunningSums sums,
        sizes;
    private readonly Faults faults;

    private CleanHistory(History history, int first)
    {
        (History, First) = (history, first);
        trusted = history.Readings[first..].ToArray();
        faults = new Faults(trusted, history.Grid);
        foreach (Stretch run in faults.Suspect)
            trusted.AsSpan(run.Start, run.Length).Fill(double.NaN);
        if (!Array.Exists(trusted, double.IsFinite))
            history.Readings[first..].CopyTo(trusted);
        HasExported = Array.Exists(trusted, value => value < 0);
        filled = [.. trusted];
        GapFiller.Fill(filled, Grid, first, shortHours: 2, [-7, -14, 7, -1, 14, 1]);
        sums = new RunningSums(filled, first);
        sizes = HasExported ? new RunningSums(filled, first, absolute: true) : sums;
    }

    public History History { get; }

    public TimeGrid Grid => History.Grid;

    /// <summary>The first interval that was cleaned.</summary>
    public int First { get; }

    public int End => History.Count;

    public bool HasExported { get; }

    /// <summary>From <see cref="First"/> on, with no NaN.</summary>
    public ReadOnlySpan<double> Filled => filled;

    public IReadOnlyList<Notice> Notices => [.. faults.Describe(History.Readings[First..].ToArray(), Grid.From(First))];

    /// <summary>A value to feed a model, never a target. Before the first, the nearest day that exists stands in.</summary>
    public double this[int index]
    {
        get
        {
            int day = index < First ? Grid.StepsPerDay : 0;
            return filled[day == 0 ? index - First : Math.Min(((index - First) % day + day) % day, filled.Length - 1)];
        }
    }

    /// <summary>All of it, for training.</summary>
    public static CleanHistory Whole(History history) => From(history, 0);

    /// <summary>The last weeks, which is all that a prediction reads, so its cost does not grow with the history.</summary>
    public static CleanHistory Recent(History history, int leastSteps = 0)
    {
        int lastReading = history.Count;
        while (lastReading > 0 && double.IsNaN(history.Readings[lastReading - 1]))
            lastReading--;
        int steps = Math.Max(Math.Max(leastSteps, LeastRecentSteps), RecentDays * history.Grid.StepsPerDay);
        return From(history, Math.Max(0, lastReading - steps));
    }

    /// <summary>Whether notices of this kind come from cleaning.</summary>
    public static bool Finds(NoticeKind kind) => kind is NoticeKind.Gap or NoticeKind.Spike or NoticeKind.Stuck;

    /// <summary>A reading to learn from; NaN where it is missing, suspect or not known.</summary>
    public double Trusted(int index) =>
        (uint)(index - First) < (uint)trusted.Length ? trusted[index - First] : double.NaN;

    public double Mean(int start, int end) => sums.Mean(start, end);

    /// <summary>The load's size as of <paramref name="end"/>, which makes features and errors free of its unit. Zero only if the load has been.</summary>
    public double Scale(int end) =>
        Math.Max(
            sizes.Mean(end - 28 * Grid.StepsPerDay, end),
            0.25 * sizes.Mean(end - RecentDays * Grid.StepsPerDay, end)
        );

    private static CleanHistory From(History history, int first) =>
        history.Derive((typeof(CleanHistory), first), () => new CleanHistory(history, first));
}
