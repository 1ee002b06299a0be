using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Preparation;

/// <summary>
/// From this reading on, the meter gives so many times what it would have. A negative factor flips the sign.
/// </summary>
internal readonly record struct MeterJump(int Index, double Factor)
{
    /// <summary>Brings the readings before it to the new scale.</summary>
    public void Rescale(double[] readings)
    {
        foreach (ref double reading in readings.AsSpan(0, Index))
            reading *= Factor;
    }

    public Notice Describe(TimeGrid grid)
    {
        double size = Math.Abs(Factor);
        string scale =
            size > 1
                ? Invariant($"become {size:#,0.#} times larger")
                : Invariant($"become {1 / size:#,0.#} times smaller");
        string change =
            Factor > 0 ? scale
            : size == 1 ? "change their sign"
            : $"change their sign and {scale}";
        return new(
            NoticeKind.Change,
            "meter_changed",
            $"At {TimeText.Short(grid.Zoned(Index))} the readings {change} and keep their "
                + "shape, as when a meter or its unit changes. "
                + "The earlier ones are converted to match, and the forecast is on the new scale.",
            [("start", grid.Zoned(Index)), ("factor", Factor)],
            isWarning: true
        );
    }
}
