using Wattcast.Series;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// Where a history's intervals lie in a <see cref="ClockSeries"/>. An hour that the clocks skip is missing, and of one
/// that they repeat the later reading stays.
/// </summary>
internal sealed class ClockMap
{
    // A sample looks at the calendar this far past its target.
    private const int SpareDays = 3;

    private static readonly string[] OtherInputs = ["wind_speed", "cloud_cover", KnownInput.DewPoint, "humidity"];

    private readonly History history;
    private readonly int first;
    private readonly int firstDay;
    private readonly int slots;
    private readonly int[] positions; // [interval - first]

    /// <summary>Covers the intervals from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public ClockMap(History history, int first, int end)
    {
        this.history = history;
        this.first = first;
        TimeGrid grid = history.Grid;
        slots = grid.StepsPerDay;
        firstDay = grid.Clock(first).Day;
        long midnight = ClockTime.OfDay(firstDay).Seconds;
        positions = new int[end - first];
        for (int index = first; index < end; index++)
            positions[index - first] = (int)((grid.LocalSeconds(index) - midnight) * slots / TimeGrid.SecondsPerDay);
    }

    /// <summary>Whether an input can take one of the series' places. The last goes to one input alone.</summary>
    public static bool Reads(KnownInput input) =>
        !input.IsWeather
        || input.Variable is KnownInput.Temperature or KnownInput.Irradiance
        || OtherInputs.Contains(input.Variable);

    public int PositionOf(int index) => positions[index - first];

    /// <summary>The history with these readings, which start at the first interval.</summary>
    public ClockSeries Lay(ReadOnlySpan<double> readings)
    {
        var types = new DayType[positions[^1] / slots + 1 + SpareDays];
        for (int day = 0; day < types.Length; day++)
            types[day] = history.Calendar[firstDay + day];
        return new ClockSeries(slots, firstDay, types, Place(readings, types.Length))
        {
            Temperature = Place(history.Input(KnownInput.Temperature), types.Length),
            Irradiance = Place(history.Input(KnownInput.Irradiance), types.Length),
            Other = Place(OtherInput(), types.Length),
        };
    }

    /// <summary>A column that the user chose to give comes before the lesser kinds of weather.</summary>
    private KnownInput? OtherInput() =>
        history.Inputs.FirstOrDefault(input => !input.IsHoliday && !input.IsWeather)
        ?? OtherInputs.Select(history.Input).FirstOrDefault(input => input is not null);

    private float[]? Place(KnownInput? input, int days) =>
        input is null ? null : Place(input.Values.AsSpan(Math.Min(first, input.Values.Length)), days);

    private float[] Place(ReadOnlySpan<double> values, int days)
    {
        float[] placed = GC.AllocateUninitializedArray<float>(days * slots);
        Array.Fill(placed, float.NaN);
        for (int index = 0; index < Math.Min(values.Length, positions.Length); index++)
            placed[positions[index]] = (float)values[index];
        return placed;
    }
}
