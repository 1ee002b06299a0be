using NodaTime;

namespace Wattcast.Series;

/// <summary>How a country's holidays meet a holiday column in the data.</summary>
// Model files hold these numbers.
internal enum CountryRole
{
    /// <summary>The user named it, so its days are added to the column's.</summary>
    Adds,

    /// <summary>It carries on where the column ends.</summary>
    Extends,

    /// <summary>It was guessed, and extends the column only if the two agree.</summary>
    Guessed,
}

/// <summary>The rules of a site's calendar: its weekend, its country's holidays and its own closed days.</summary>
/// <param name="country">As <see cref="Countries"/> lists it; null for none.</param>
/// <param name="role">How the country meets a holiday column.</param>
/// <param name="closed">Counted as in <see cref="ClockTime.Day"/>.</param>
internal sealed class HolidayCalendar(string? country, CountryRole role, IReadOnlySet<int> closed)
{
    // Of the weekdays that either marks, both must mark this share.
    private const double LeastAgreement = 0.75;

    // Features look a few days past the horizon.
    private const int SpareDays = 4;

    private readonly GridCache<Marks> cache = new();

    public static HolidayCalendar Empty { get; } = new(null, CountryRole.Adds, new HashSet<int>());

    public string? Country => country;

    public CountryRole Role => role;

    public IReadOnlySet<int> Closed => closed;

    public Weekend Weekend { get; init; } = Weekend.SaturdayAndSunday;

    public HolidayCalendar WithWeekend(Weekend weekend) => new(country, role, closed) { Weekend = weekend };

    public HolidayCalendar WithCountry(string? code, CountryRole how = CountryRole.Adds) =>
        new(code, how, closed) { Weekend = Weekend };

    public HolidayCalendar WithClosed(IEnumerable<LocalDate> days) =>
        new(country, role, days.Select(ClockTime.DayOf).ToHashSet()) { Weekend = Weekend };

    /// <summary>The series with a holiday input that reaches over any horizon.</summary>
    public LoadSeries AddTo(LoadSeries load)
    {
        Marks marks = cache.For(load, () => Mark(load));
        double[] column = load.Input(KnownInput.Holiday)?.Own ?? [];
        int end = Array.FindLastIndex(column, double.IsFinite) + 1;
        HolidayCalendar used = role != CountryRole.Guessed ? this : WithCountry(country, CountryRole.Extends);
        Notice[] notices =
            role != CountryRole.Guessed
                ? []
                :
                [
                    new(
                        NoticeKind.Assumed,
                        "country_guessed",
                        $"The public holidays of {country} are used{(end > 0 ? " after the holiday column ends" : "")}, "
                            + "going by the zone.",
                        [("country", country ?? "")]
                    ),
                ];
        if (role == CountryRole.Guessed && !Agree(column.AsSpan(0, end), marks.Public, load.Grid))
        {
            bool hasOwnDays = closed.Count > 0 || Weekend != Weekend.SaturdayAndSunday;
            return hasOwnDays ? WithCountry(null).AddTo(load) : load;
        }

        double[] values = marks.All;
        if (end > 0)
        {
            values = [.. values];
            for (int index = 0; index < Math.Min(end, values.Length); index++)
            {
                bool columnWins =
                    role == CountryRole.Adds
                        ? column[index] > values[index]
                        : !closed.Contains(load.Grid.Clock(index).Day);
                if (columnWins)
                    values[index] = column[index];
            }
        }
        return load.With(new KnownInput(KnownInput.Holiday, values) { Own = column, Calendar = used }, notices);
    }

    private bool Agree(ReadOnlySpan<double> column, bool[] holidays, TimeGrid grid)
    {
        int both = 0;
        int either = 0;
        for (int index = 0; index < Math.Min(column.Length, holidays.Length); index++)
        {
            if (double.IsNaN(column[index]) || Weekend.Contains(grid.Clock(index).Day))
                continue;
            bool isMarked = KnownInput.IsMarked(column[index]);
            either += isMarked || holidays[index] ? 1 : 0;
            both += isMarked && holidays[index] ? 1 : 0;
        }
        return both >= LeastAgreement * either;
    }

    private Marks Mark(LoadSeries load)
    {
        TimeGrid grid = load.Grid;
        int count = load.FurthestEnd + SpareDays * grid.StepsPerDay;
        int firstYear = grid.Clock(0).Date.Year;
        // A holiday may be observed in the year before its own.
        HashSet<int> days = country is null
            ? []
            :
            [
                .. Enumerable
                    .Range(firstYear, grid.Clock(count).Date.Year - firstYear + 2)
                    .SelectMany(year => Countries.Holidays(country, year))
                    .Select(ClockTime.DayOf),
            ];
        var marks = new Marks(new bool[count], new double[count]);
        for (int index = 0; index < count; index++)
        {
            int day = grid.Clock(index).Day;
            marks.Public[index] = days.Contains(day);
            marks.All[index] = marks.Public[index] || closed.Contains(day) ? 1 : 0;
        }
        return marks;
    }

    private sealed record Marks(bool[] Public, double[] All);
}
