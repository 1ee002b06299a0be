namespace Wattcast.Series;

/// <summary>
/// A column that is known ahead of time, such as a weather forecast. It may run past the last reading.
/// </summary>
/// <param name="Name">Such as "temperature".</param>
/// <param name="Values">
/// On the load's grid, from its first interval. NaN is missing. An issued input has them only inside a
/// <see cref="History"/>.
/// </param>
internal sealed record KnownInput(string Name, double[] Values)
{
    public const string DewPoint = "dew_point";
    public const string Holiday = "holiday";
    public const string Irradiance = "irradiance";
    public const string Precipitation = "precipitation";
    public const string Price = "price";
    public const string Temperature = "temperature";

    private readonly double[]? own;

    /// <summary>The names that mark a column as weather.</summary>
    public static IReadOnlyList<string> WeatherNames { get; } =
    [Temperature, Irradiance, "wind_speed", "humidity", DewPoint, "cloud_cover", Precipitation];

    public bool IsHoliday => Name == Holiday;

    public bool IsWeather => WeatherNames.Contains(Variable);

    /// <summary>Its name without a further station's number: "temperature" for "temperature_2".</summary>
    public string Variable => VariableOf(Name);

    /// <summary>The interval after the last that has a value.</summary>
    public int End => Array.FindLastIndex(Values, double.IsFinite) + 1;

    /// <summary>The same, at the latest origin that it will ever have.</summary>
    public int FinalEnd => Math.Max(End, Forecasts?.End(Origin ?? int.MaxValue) ?? 0);

    /// <summary>The column beside the readings, before a calendar or forecasts were joined to it.</summary>
    public double[] Own
    {
        get => own ?? Values;
        init => own = value;
    }

    /// <summary>What a holiday input was made from, if not from a column alone.</summary>
    public HolidayCalendar? Calendar { get; init; }

    /// <summary>Whether its past is known to be what happened, and not what was forecast.</summary>
    public bool IsObserved { get; init; }

    /// <summary>What <see cref="WeatherScreen"/> repaired in it.</summary>
    public IReadOnlyList<Notice> Faults { get; init; } = [];

    /// <summary>Whether it is a run of forecasts, so that its values depend on the origin.</summary>
    public bool IsIssued => Forecasts is not null;

    private Vintages? Forecasts { get; init; }

    // The origin of the history that it belongs to. It can look back from there, and never forward.
    private int? Origin { get; init; }

    /// <summary>NaN outside the column.</summary>
    public double this[int index] => (uint)index < (uint)Values.Length ? Values[index] : double.NaN;

    /// <summary>
    /// Whether a value of the holiday input marks a holiday. Resampling can leave it between 0 and 1.
    /// </summary>
    public static bool IsMarked(double holiday) => holiday > 0.5;

    public static string VariableOf(string name)
    {
        int bar = name.LastIndexOf('_');
        bool isNumbered = bar > 0 && bar + 1 < name.Length && !name.AsSpan(bar + 1).ContainsAnyExceptInRange('0', '9');
        return isNumbered && WeatherNames.Contains(name[..bar]) ? name[..bar] : name;
    }

    public static KnownInput Issued(string name, Vintages forecasts) =>
        new(name, []) { Own = [], Forecasts = forecasts };

    /// <summary>The same, with index 0 at <paramref name="first"/>.</summary>
    public KnownInput From(int first) =>
        this with
        {
            Values = Values[Math.Min(first, Values.Length)..],
            Own = Own[Math.Min(first, Own.Length)..],
            Forecasts = Forecasts?.From(first),
        };

    /// <summary>As it was known at an origin. This is how a <see cref="History"/> takes it.</summary>
    public KnownInput AsOf(int origin)
    {
        if (Forecasts is null || origin >= Origin)
            return this;
        KnownInput known = this with
        {
            Values = new double[Math.Max(Forecasts.End(origin), Math.Min(origin, Own.Length))],
            Origin = origin,
        };
        known.Read(origin, 0, known.Values);
        return known;
    }

    /// <summary>
    /// The values from interval <paramref name="first"/> on, as known at an origin inside its history. Before that
    /// origin, the column beside the readings says what happened, and forecasts only fill its gaps.
    /// </summary>
    public void Read(int origin, int first, Span<double> values)
    {
        if (Forecasts is null || Origin is not { } latest)
        {
            for (int index = 0; index < values.Length; index++)
                values[index] = this[first + index];
            return;
        }
        origin = Math.Min(origin, latest);
        Forecasts.Read(origin, first, values);
        for (
            int index = Math.Max(0, first);
            index < Math.Min(first + values.Length, Math.Min(origin, Own.Length));
            index++
        )
            values[index - first] = double.IsNaN(Own[index]) ? values[index - first] : Own[index];
    }

    /// <summary>How many of the history's intervals it was known ahead for.</summary>
    public int CountKnown(History history) =>
        Forecasts?.CountForeseen(history.Count, history.Delay) ?? Values.Take(history.Count).Count(double.IsFinite);

    /// <summary>The share of the intervals from <paramref name="first"/> up to an end that have a value.</summary>
    public double ShareKnown(int first, int end)
    {
        int known = 0;
        for (int index = first; index < Math.Min(end, Values.Length); index++)
            known += double.IsFinite(Values[index]) ? 1 : 0;
        return (double)known / Math.Max(1, end - first);
    }

    /// <summary>
    /// Whether the series has forecasts that came too late for an origin. Inside a history it never has.
    /// </summary>
    public bool HasIssueAfter(int origin) => Origin is null && Forecasts?.HasIssueAfter(origin) == true;
}
