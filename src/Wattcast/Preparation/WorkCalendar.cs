using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>Which local days are holidays or weekends. Days are counted as in <see cref="ClockTime.Day"/>.</summary>
internal sealed class WorkCalendar
{
    private readonly bool[] holidays;
    private readonly int firstDay;

    /// <summary>Covers the cleaned history and <paramref name="steps"/> more. A day that the holiday input does not reach is no holiday.</summary>
    public WorkCalendar(CleanHistory clean, int steps)
    {
        TimeGrid grid = clean.Grid;
        firstDay = grid.Clock(clean.First).Day;
        holidays = new bool[grid.Clock(clean.End + steps).Day + 3 - firstDay];
        if (clean.History.Input(KnownInput.Holiday) is not { } input)
            return;
        int noon = clean.First + (TimeGrid.SecondsPerDay / 2 - grid.Clock(clean.First).SecondOfDay) / grid.StepSeconds;
        for (int day = 0; day < holidays.Length; day++)
        {
            // Noon speaks for the day, unless the column stops or starts within it.
            int index = grid.AddDays(noon, day),
                morning = index - grid.StepsPerDay / 2 + grid.StepsPerDay / 24;
            holidays[day] = (double.IsNaN(input[index]) ? input[Math.Max(0, morning)] : input[index]) > 0.5;
        }
    }

    public static int Weekday(int day) => new ClockTime((long)day * TimeGrid.SecondsPerDay).Weekday;

    public bool IsHoliday(int day) => (uint)(day - firstDay) < (uint)holidays.Length && holidays[day - firstDay];

    public bool IsOff(int day) => Weekday(day) >= 5 || IsHoliday(day);

    /// <summary>A lone working day between a holiday and another day off.</summary>
    public bool IsBridge(int day) => !IsOff(day) && IsOff(day - 1) && IsOff(day + 1);
}
