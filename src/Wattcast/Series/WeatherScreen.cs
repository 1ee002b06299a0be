using static System.FormattableString;

namespace Wattcast.Series;

/// <summary>
/// Leaves out weather that cannot be, and brings temperatures that change their unit back to the one that they began
/// in. It needs no unit: it goes by the values around.
/// </summary>
internal static class WeatherScreen
{
    // Stations write these, or anything lower than the first, for a missing value.
    private const double LowSentinel = -99;
    private static readonly double[] HighSentinels = [999.9, 9999, 9999.9, 32767, 65535, 99999];

    // In Celsius, Fahrenheit or Kelvin, no air is hotter.
    private const double HottestAir = 340;

    // Any other weather stays within so many of its usual ranges above it, and a little below zero.
    private const double RangesAbove = 6;
    private const double RangesBelowZero = 0.2;

    // In large changes from one day to the next: a step that a change of unit must make, and one that no front does.
    private const double UnitStep = 2.5;
    private const double ImpossibleStep = 6;

    // The right conversion leaves less than this share of the step, and no more than weather might.
    private const double ConvertedStepShare = 0.3;

    // A steady climate still has its thunderstorms, so a large change counts as at least so many degrees.
    private const double LeastLargeChange = 4;

    // After so long without a value, the air may be at any temperature.
    private const double MostGapHours = 72;

    // Quantiles come from this many values.
    private const int Sampled = 200;

    private static readonly (string From, string To, Func<double, double> Convert)[] Conversions =
    [
        ("", "", value => value),
        ("Fahrenheit", "Celsius", value => (value - 32) / 1.8),
        ("Celsius", "Fahrenheit", value => 1.8 * value + 32),
        ("Kelvin", "Celsius", value => value - 273.15),
        ("Celsius", "Kelvin", value => value + 273.15),
    ];

    /// <summary>The input itself if nothing is wrong with it; otherwise a repaired copy, with its notices.</summary>
    public static KnownInput Screen(KnownInput input, TimeGrid grid)
    {
        if (!input.IsWeather)
            return input;
        double[] values = Array.ConvertAll(input.Values, value => IsSentinel(value) ? double.NaN : value);
        List<Notice> notices = [];
        if (input.Variable is KnownInput.Temperature or KnownInput.DewPoint)
            FollowUnit(input.Name, values, grid, notices);
        else if (input.Variable != KnownInput.Precipitation)
            DropOutOfRange(values);

        int[] dropped =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(index => double.IsNaN(values[index]) && !double.IsNaN(input.Values[index])),
        ];
        if (dropped.Length > 0)
            notices.Add(Dropped(input, dropped, grid));
        return notices is [] ? input : input with { Values = values, Own = input.Own, Faults = notices };
    }

    private static bool IsSentinel(double value) =>
        value <= LowSentinel || (value >= HighSentinels[0] && HighSentinels.Contains(value));

    private static double SampledQuantile(int count, Func<int, double> value, double level)
    {
        int samples = Math.Min(count, Sampled);
        double[] sorted =
        [
            .. Enumerable
                .Range(0, Math.Max(0, samples))
                .Select(rank => value((int)((long)rank * count / samples)))
                .Where(double.IsFinite)
                .Order(),
        ];
        return sorted is [] ? double.NaN : sorted[(int)(level * (sorted.Length - 1))];
    }

    /// <summary>
    /// For irradiance, wind, humidity and cloud, which run from zero to a few times their usual highs.
    /// </summary>
    private static void DropOutOfRange(double[] values)
    {
        double high = SampledQuantile(values.Length, index => values[index], 0.95);
        foreach (ref double value in values.AsSpan())
        {
            if (high > 0 && (value > (1 + RangesAbove) * high || value < -RangesBelowZero * high))
                value = double.NaN;
        }
    }

    private static void FollowUnit(string name, double[] values, TimeGrid grid, List<Notice> notices)
    {
        int day = grid.StepsPerDay;
        double largeChange = SampledQuantile(
            values.Length - day,
            index => Math.Abs(values[index + day] - values[index]),
            0.9
        );
        largeChange = double.MaxNumber(LeastLargeChange, largeChange);
        // The first day's median stands for the value before it, so that a bad first value is caught too.
        int first = Math.Max(0, Array.FindIndex(values, double.IsFinite));
        double last = SampledQuantile(
            Math.Min(Math.Max(day, 5), values.Length - first),
            index => values[first + index],
            0.5
        );
        int lastIndex = first;
        int conversion = 0;
        for (int index = first; index < values.Length; index++)
        {
            double value = values[index];
            if (double.IsNaN(value))
                continue;
            double step = Math.Abs(Conversions[conversion].Convert(value) - last);
            bool isComparable = index - lastIndex <= grid.StepsIn(MostGapHours);
            int nearest = isComparable && step > UnitStep * largeChange ? Nearest(value, last) : conversion;
            double mostLeft = Math.Min(ConvertedStepShare * step, UnitStep * largeChange);
            if (nearest != conversion && Math.Abs(Conversions[nearest].Convert(value) - last) < mostLeft)
            {
                conversion = nearest;
                if (conversion > 0 && notices is [])
                    notices.Add(Converted(name, conversion, grid, index));
            }
            else if (value > HottestAir || (isComparable && step > ImpossibleStep * largeChange))
            {
                values[index] = double.NaN;
                continue;
            }
            last = Conversions[conversion].Convert(value);
            lastIndex = index;
            values[index] = last;
        }
    }

    private static int Nearest(double value, double last) =>
        Enumerable
            .Range(0, Conversions.Length)
            .MinBy(conversion => Math.Abs(Conversions[conversion].Convert(value) - last));

    private static Notice Converted(string name, int conversion, TimeGrid grid, int index)
    {
        (string from, string to, _) = Conversions[conversion];
        return new(
            NoticeKind.Change,
            "input_unit_changed",
            $"The {name} seems to change from {to} to {from} at "
                + $"{TimeText.Short(grid.Zoned(index))}, and is converted back. Give it in one unit.",
            [("input", name), ("start", grid.Zoned(index))],
            isWarning: true
        );
    }

    private static Notice Dropped(KnownInput input, int[] dropped, TimeGrid grid)
    {
        int latest = dropped[^1];
        string count = dropped.Length == 1 ? "1 value" : Invariant($"{dropped.Length:N0} values");
        return new(
            NoticeKind.Spike,
            "input_impossible",
            Invariant($"The {input.Name} has {count} that cannot be right, taken as missing: ")
                + Invariant($"{(dropped.Length > 1 ? "the latest is " : "")}{input.Values[latest]:G7} ")
                + Invariant($"at {TimeText.Short(grid.Zoned(latest))}."),
            [("input", input.Name), ("values", dropped.Length), ("start", grid.Zoned(latest))],
            isWarning: true
        );
    }
}
