using NodaTime;

namespace Wattcast.Series;

/// <summary>The days of the week on which a site is off.</summary>
/// <param name="Bits">
/// One for each <see cref="ClockTime.Weekday"/>, Monday lowest. Model files hold this number.
/// </param>
internal readonly record struct Weekend(int Bits)
{
    public const int AllBits = (1 << 7) - 1;

    public static Weekend SaturdayAndSunday { get; } = Of(IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday);

    public static Weekend Of(params IsoDayOfWeek[] days) =>
        new(days.Distinct().Sum(day => 1 << (day - IsoDayOfWeek.Monday)));

    /// <param name="day">Counted as in <see cref="ClockTime.Day"/>.</param>
    public bool Contains(int day) => (Bits & (1 << ClockTime.OfDay(day).Weekday)) != 0;
}
