using NodaTime;

namespace Wattcast.Series;

/// <summary>The days of the week on which a site is off.</summary>
/// <param name="Bits">
/// One for each <see cref="ClockTime.Weekday"/>, Monday lowest. Model files hold this number.
/// </param>
internal readonly record struct Weekend(int Bits)
{
    public const int AllBits = (1 << 7) - 1;

    /// <summary>What <see cref="Parse"/> takes, for an error.</summary>
    public const string Wanted = "up to six days, such as fri,sat, or none";

    private static readonly IsoDayOfWeek[] Week = [.. Enumerable.Range(1, 7).Select(day => (IsoDayOfWeek)day)];

    public static Weekend SaturdayAndSunday { get; } = Of(IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday);

    /// <summary>Monday first.</summary>
    public IsoDayOfWeek[] Days
    {
        get
        {
            int bits = Bits;
            return Array.FindAll(Week, day => (bits & Of(day).Bits) != 0);
        }
    }

    public static Weekend Of(params IsoDayOfWeek[] days) =>
        new(days.Distinct().Sum(day => 1 << (day - IsoDayOfWeek.Monday)));

    /// <summary>Reads days such as "fri,sat", by their English names or the first three letters, or "none".</summary>
    /// <returns>Null if it is not such a list, or leaves no working day.</returns>
    public static Weekend? Parse(string text)
    {
        if (text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase))
            return Of();
        IsoDayOfWeek[] days = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Named)];
        return IsPossible(days) ? Of(days) : null;
    }

    /// <summary>Whether each is a day of the week, and a working day is left.</summary>
    public static bool IsPossible(IReadOnlyCollection<IsoDayOfWeek> days) =>
        days.All(Week.Contains) && days.Distinct().Count() < Week.Length;

    /// <param name="day">Counted as in <see cref="ClockTime.Day"/>.</param>
    public bool Contains(int day) => (Bits & (1 << ClockTime.OfDay(day).Weekday)) != 0;

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public override string ToString() =>
        Bits == 0 ? "none" : string.Join(',', Days.Select(day => day.ToString()[..3].ToLowerInvariant()));

    private static IsoDayOfWeek Named(string word) =>
        Array.Find(Week, day =>
            word.Length >= 3 && day.ToString().StartsWith(word, StringComparison.OrdinalIgnoreCase)
        );
}
