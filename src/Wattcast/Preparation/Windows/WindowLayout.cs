using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Preparation.Windows;

/// <summary>
/// A window model's inputs and outputs, settled for one series. An input is [step, channel] with load as channel 0 and
/// then the weather, followed by side values: the window's level, the calendar, and the known inputs over the horizon.
/// For a decoder the horizon's steps follow the window's with no load, and every step carries the level, the calendar
/// and all known inputs in place of side values. A profile is the last channel, and the last of the side values.
/// </summary>
/// <param name="Window">Steps in the window.</param>
/// <param name="Pool">Readings averaged into one step.</param>
/// <param name="Steps">Intervals in a prediction.</param>
/// <param name="Base">What loads are measured from.</param>
/// <param name="Calendar">Which calendar values there are.</param>
/// <param name="Scale">The loads that are scaled to zero, and to one more than that.</param>
/// <param name="Inputs">The known inputs.</param>
internal sealed record WindowLayout(
    int Window,
    int Pool,
    int Steps,
    WindowBase Base,
    WindowCalendar Calendar,
    InputScale Scale,
    IReadOnlyList<InputScale> Inputs
)
{
    public const int MostWindow = 2016;
    public const int MostPool = 1440;

    // These bound the size of a network, and the steps of a recurrent one.
    private const int MostOutputs = 400;
    private const int MostDefaultWindow = 168;
    private const int MostBlocks = 16;

    // Left to themselves, minutes are averaged into hours for a long horizon, so that a window sees whole days.
    private const double LeastHoursToPool = 6;

    // Daily readings need several weeks in view to show a week's shape.
    private const int DailyWindow = 28;

    // A default window leaves most of the history as targets.
    private const int LeastWindowsInHistory = 3;

    // With less, a profile has not seen every kind of day, and the window's mean stands in for it.
    private const int LeastProfileDays = 7;

    // Changes from the last value are scaled so that this many typical ones make one.
    private const double ChangesPerUnit = 2;

    public bool Decodes { get; init; }

    /// <summary>Targets are multiplied by this.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>See <see cref="TargetMarks.SkippedLeads"/>.</summary>
    public int SkippedLeads { get; init; }

    public int Outputs => (Steps - SkippedLeads + Pool - 1) / Pool;

    public int SequenceSteps => Window + (Decodes ? Outputs : 0);

    public int Channels =>
        1 + (Decodes ? Context + Inputs.Count : Inputs.Count(input => input.Name != KnownInput.Holiday)) + Profiles;

    /// <summary>The horizon's inputs are averaged into this many equal blocks.</summary>
    public int Blocks => Math.Min(Outputs, MostBlocks);

    public int SideInputs => Decodes ? 0 : Context + (Inputs.Count + Profiles) * Blocks;

    public int InputSize => SequenceSteps * Channels + SideInputs;

    /// <summary>Readings that a window covers.</summary>
    public int LookBack => Window * Pool;

    /// <summary>Whether the window's mean is taken out of its steps, and given beside the calendar.</summary>
    public bool IsCentred => Base is WindowBase.WindowMean or WindowBase.Profile;

    private int Context => (IsCentred ? 1 : 0) + Calendar.Width();

    private int Profiles => Base == WindowBase.Profile ? 1 : 0;

    /// <summary>Readings that a window and its profile cover.</summary>
    public int UsefulLookBack(TimeGrid grid) => LookBack + Profiles * (WindowProfile.Days + 1) * grid.StepsPerDay;

    public static WindowLayout For(WindowOptions options, History history, int steps)
    {
        TimeGrid grid = history.Grid;
        int hourly = options.Window is null && steps >= grid.StepsIn(LeastHoursToPool) ? grid.StepsIn(1) : 1;
        int pool = options.Pool ?? Math.Max(hourly, (steps + MostOutputs - 1) / MostOutputs);
        int day = Math.Max(1, grid.StepsPerDay / pool);
        int days = Math.Max(grid.IsDaily ? DailyWindow : 1, (steps + pool * day - 1) / (pool * day));
        int usual = options.UsualWindow ?? Math.Min(days * day, MostDefaultWindow);
        int window = options.Window ?? Math.Max(1, Math.Min(usual, history.Count / pool / LeastWindowsInHistory));

        ReadOnlySpan<double> loads = CleanHistory.Whole(history).Filled;
        (double zero, double unit) =
            options.Base == WindowBase.Range
                ? (TensorPrimitives.Min(loads), TensorPrimitives.Max(loads) - TensorPrimitives.Min(loads))
                : Statistics.Moments(loads);
        WindowCalendar calendar = options.Calendar switch
        {
            CalendarDetail.None => WindowCalendar.None,
            CalendarDetail.Plain => history.SpansSeasons ? WindowCalendar.Plain : WindowCalendar.PlainWeek,
            CalendarDetail.Fine => history.SpansSeasons ? WindowCalendar.FineWeekAndYear : WindowCalendar.FineWeek,
            _ => history.SpansSeasons ? WindowCalendar.WeekAndYear : WindowCalendar.Week,
        };
        double change = options.Base == WindowBase.LastValue ? TypicalChange(loads, steps) : 0;
        bool lacksProfile = options.Base == WindowBase.Profile && history.Count < LeastProfileDays * grid.StepsPerDay;
        return new(
            window,
            pool,
            steps,
            lacksProfile ? WindowBase.WindowMean : options.Base,
            calendar,
            new InputScale("load", zero, unit),
            [.. history.DenseInputs.Select(input => InputScale.Measure(input, history))]
        )
        {
            Decodes = options.Decodes,
            Gain = change > 0 ? unit / (ChangesPerUnit * change) : 1,
        };
    }

    public static WindowLayout Load(State state) =>
        new(
            state.Whole("window", 1, MostWindow),
            state.Whole("pool", 1, MostPool),
            state.Steps(),
            state.Choice<WindowBase>("base"),
            state.Choice<WindowCalendar>("calendar"),
            InputScale.Load(state.Part("scale")),
            state.Parts("inputs", InputScale.Load)
        )
        {
            Decodes = state.Flag("decodes"),
            Gain = state.Number("gain"),
        };

    public State Save() =>
        new()
        {
            { "window", Window },
            { "pool", Pool },
            { "steps", Steps },
            { "base", (int)Base },
            { "calendar", (int)Calendar },
            { "scale", Scale.Save() },
            { "inputs", Inputs.Select(input => input.Save()) },
            { "decodes", Decodes },
            { "gain", Gain },
        };

    /// <summary>
    /// Turns a model's outputs into a load for each interval, with straight lines between the middles of pooled steps.
    /// The bases are what each interval is measured from.
    /// </summary>
    public double[] ToLoad(ReadOnlySpan<float> outputs, ReadOnlySpan<float> bases)
    {
        var values = new double[Steps];
        for (int lead = 0; lead < Steps; lead++)
        {
            double position = Math.Clamp((lead - SkippedLeads + 0.5) / Pool - 0.5, 0, Outputs - 1);
            int below = (int)position;
            int above = Math.Min(below + 1, Outputs - 1);
            values[lead] =
                Scale.Mean
                + Scale.Deviation
                    * (bases[lead] + double.Lerp(outputs[below], outputs[above], position - below) / Gain);
        }
        return values;
    }

    /// <summary>The root mean square change from one interval to any of the next <paramref name="steps"/>.</summary>
    private static double TypicalChange(ReadOnlySpan<double> loads, int steps)
    {
        double squares = 0;
        for (int index = steps; index < loads.Length; index++)
            squares += Math.Pow(loads[index] - loads[index - 1 - index % steps], 2);
        return Math.Sqrt(squares / Math.Max(1, loads.Length - steps));
    }
}
