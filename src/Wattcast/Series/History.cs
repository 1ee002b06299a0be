using NodaTime;

namespace Wattcast.Series;

/// <summary>
/// What was known of a series at one moment. It is all that a model sees, so later readings cannot leak in.
/// </summary>
public sealed class History
{
    internal const double LeastKnownShare = 0.5;

    // A year, less a fortnight that its neighbours speak for.
    private const int LeastDaysForSeasons = 350;

    private readonly LoadSeries series;
    private readonly Memo derived = new();
    private readonly Memo fromReadings;

    /// <param name="series">The whole series.</param>
    /// <param name="count">
    /// How many of its intervals had ended and arrived. It may pass the last reading, if that is stale.
    /// </param>
    /// <param name="delay">Intervals from there to the moment of issue.</param>
    internal History(LoadSeries series, int count, int delay = 0)
        : this(
            series,
            Math.Clamp(count, 0, series.Count),
            delay + count - Math.Clamp(count, 0, series.Count),
            [.. series.Inputs.Select(input => Screened(input, series))]
        ) { }

    private History(
        LoadSeries series,
        int count,
        int delay,
        IReadOnlyList<KnownInput> inputs,
        Memo? fromReadings = null
    )
    {
        this.series = series;
        this.fromReadings = fromReadings ?? (count == series.Count ? series.FromReadings : new());
        Count = count;
        Delay = delay;
        Inputs = inputs.Any(input => input.IsIssued)
            ?
            [
                .. inputs.Select(input =>
                    input.IsIssued ? WeatherScreen.Screen(input.AsOf(count + delay), Grid) : input
                ),
            ]
            : inputs;
    }

    /// <summary>How many intervals are known. A prediction starts at this index.</summary>
    public int Count { get; }

    /// <summary>The known readings, uncleaned; NaN where one is missing.</summary>
    public ReadOnlySpan<double> Readings => series.Values[..Count];

    /// <summary>The length of an interval.</summary>
    public Duration Step => Grid.Step;

    internal string Name => series.Name;

    internal LoadUnit Unit => series.Unit;

    internal TimeGrid Grid => series.Grid;

    /// <summary>Intervals between the last known one and the origin.</summary>
    internal int Delay { get; }

    /// <summary>The interval at whose start the forecast is issued.</summary>
    internal int Origin => Count + Delay;

    /// <summary>As they were known at the origin.</summary>
    internal IReadOnlyList<KnownInput> Inputs { get; }

    /// <summary>
    /// The inputs that a model can learn from. One that is mostly filled in would teach it the filling.
    /// </summary>
    internal IEnumerable<KnownInput> DenseInputs =>
        Inputs.Where(input => input.IsHoliday || input.ShareKnown(0, Count) >= LeastKnownShare);

    /// <summary>Whether no later reading exists, so that any later weather can only be a forecast.</summary>
    internal bool IsLive => Count == series.Count;

    /// <summary>The type of every day. A view without the holiday input has only working days and weekends.</summary>
    internal DayCalendar Calendar => field ??= new(Grid, Input(KnownInput.Holiday), Rules, Weekend.Days);

    /// <summary>Settled from this history's readings. Views that are made from it keep the same.</summary>
    internal WeekendChoice Weekend
    {
        get => field ??= WeekendRule.Choose(this);
        private init;
    }

    internal WeekendRule WeekendRule => series.Weekend;

    internal ExcludedPeriods? Excluded => series.Excluded;

    internal double Days => Count * Grid.Step.TotalDays;

    /// <summary>Whether it holds nearly a year. With less, the time of year would mislead a model.</summary>
    internal bool SpansSeasons => Days >= LeastDaysForSeasons;

    /// <summary>The start of an interval, past or future, in local time.</summary>
    public OffsetDateTime TimeAt(int index) => series.TimeAt(index);

    /// <summary>
    /// A known input in an interval, past or future, as it was known at this moment; NaN if it was not.
    /// </summary>
    public double InputAt(string name, int index) => Input(name)?[index] ?? double.NaN;

    /// <summary>The type of the local day on which an interval starts, past or future.</summary>
    public DayType DayTypeAt(int index) => Calendar[Grid.Clock(index).Day];

    /// <summary>The site's calendar rules. Unlike <see cref="Calendar"/>, they are the same in every view.</summary>
    internal HolidayCalendar Rules => series.Input(KnownInput.Holiday)?.Calendar ?? HolidayCalendar.Empty;

    internal KnownInput? Input(string name) => Inputs.FirstOrDefault(input => input.Name == name);

    /// <summary>
    /// The view when only <paramref name="count"/> intervals were known. A history can only look back.
    /// </summary>
    internal History Earlier(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Count);
        return count == Count ? this : new(series, Math.Max(0, count), Delay, Inputs) { Weekend = Weekend };
    }

    internal History WithInputs(IReadOnlyList<KnownInput> inputs) =>
        inputs.SequenceEqual(Inputs) ? this : new(series, Count, Delay, inputs, fromReadings) { Weekend = Weekend };

    /// <summary>The view with the weekend that a model was trained with, unless the user named one.</summary>
    internal History Keeping(Weekend? trained) =>
        trained is not { } days || WeekendRule.Named is not null || days == Weekend.Days
            ? this
            : Derive(days, () => new History(series, Count, Delay, Inputs, fromReadings) { Weekend = new(days) });

    /// <summary>Whether an interval has no reading because the user excluded it, which is no fault.</summary>
    internal bool IsExcluded(int index) => Excluded?.Touch(Grid, index) == true;

    /// <summary>The same view of other readings, given by index.</summary>
    internal History WithReadings(Func<int, double> reading)
    {
        // A series drops missing readings at its ends, which would move the indexes, so it is given a value at each.
        // The last is out of view.
        double[] values = [.. Enumerable.Range(0, Count).Select(reading), 0];
        values[0] = double.IsNaN(values[0]) ? Readings[0] : values[0];
        return new(new LoadSeries(Grid, values, Inputs) { Name = Name, Unit = Unit }, Count, Delay, Inputs)
        {
            Weekend = Weekend,
        };
    }

    /// <summary>Works something out once for this view, so that the members of an ensemble share it.</summary>
    internal T Derive<T>(object key, Func<T> make)
        where T : class => derived.Get(key, make);

    /// <summary>The same for what needs only the readings, which views with other inputs or delays share.</summary>
    internal T DeriveFromReadings<T>(object key, Func<T> make)
        where T : class => fromReadings.Get(key, make);

    // An issued input has values only as of an origin, and is screened then.
    private static KnownInput Screened(KnownInput input, LoadSeries series) =>
        input.IsWeather && !input.IsIssued
            ? series.FromReadings.Get((typeof(WeatherScreen), input), () => WeatherScreen.Screen(input, series.Grid))
            : input;
}
