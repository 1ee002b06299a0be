namespace Wattcast.Series;

/// <summary>
/// The type of each local day of a series, past or future. Days are counted as in <see cref="ClockTime.Day"/>.
/// A day that the holiday input does not reach is a working day or a weekend. Threads may share it.
/// </summary>
internal sealed class DayCalendar
{
    private const byte NotLookedUp = 0;

    private readonly TimeGrid grid;
    private readonly KnownInput? holidays;
    private readonly HolidayCalendar rules;
    private readonly Weekend weekend;
    private readonly int firstDay;
    private readonly int firstNoon;

    // [day - firstDay]: the type plus one. Features ask millions of times, but a forecast about few of the days.
    private readonly byte[] types;

    /// <param name="grid">The series' grid.</param>
    /// <param name="holidays">Marks holidays and closed days alike.</param>
    /// <param name="rules">Tells the closed days from the holidays.</param>
    /// <param name="weekend">The weekly days off.</param>
    public DayCalendar(TimeGrid grid, KnownInput? holidays, HolidayCalendar rules, Weekend weekend)
    {
        this.grid = grid;
        this.holidays = holidays;
        this.rules = rules;
        this.weekend = weekend;
        ClockTime start = grid.Clock(0);
        firstDay = start.Day;
        firstNoon = (TimeGrid.SecondsPerDay / 2 - start.SecondOfDay) / grid.StepSeconds;
        types = holidays is null ? [] : new byte[grid.Clock(holidays.Values.Length).Day + 1 - firstDay];
    }

    public DayType this[int day]
    {
        get
        {
            int offset = day - firstDay;
            if ((uint)offset >= (uint)types.Length)
                return Ordinary(day);
            if (types[offset] == NotLookedUp)
                types[offset] = (byte)(LookUp(day) + 1);
            return (DayType)(types[offset] - 1);
        }
    }

    /// <summary>Whether it lies from Christmas Eve to 2 January, when many working days are quiet.</summary>
    public static bool IsYearEnd(int day) =>
        ClockTime.OfDay(day).Date is { Month: 12, Day: >= 24 } or { Month: 1, Day: <= 2 };

    public bool IsOff(int day) => this[day] != DayType.Working;

    /// <summary>Whether it is one of the weekly days off, even if it is a holiday too.</summary>
    public bool IsWeekend(int day) => weekend.Contains(day);

    public bool IsHolidayOrClosed(int day) => this[day] is DayType.Holiday or DayType.Closed;

    /// <summary>Whether it is a holiday or a closed day that would otherwise have been worked.</summary>
    public bool IsLostWorkday(int day) => IsHolidayOrClosed(day) && !IsWeekend(day);

    /// <summary>Whether it is a lone working day between two days off.</summary>
    public bool IsBridge(int day) => !IsOff(day) && IsOff(day - 1) && IsOff(day + 1);

    private DayType Ordinary(int day) => IsWeekend(day) ? DayType.Weekend : DayType.Working;

    private DayType LookUp(int day)
    {
        // Noon speaks for the day, unless the column stops or starts within it.
        int noon = grid.AddDays(firstNoon, day - firstDay);
        int morning = Math.Max(0, noon - grid.StepsPerDay / 2 + grid.StepsPerDay / 24);
        double mark = double.IsNaN(holidays![noon]) ? holidays[morning] : holidays[noon];
        if (!KnownInput.IsMarked(mark))
            return Ordinary(day);
        return rules.Closed.Contains(day) ? DayType.Closed : DayType.Holiday;
    }
}
