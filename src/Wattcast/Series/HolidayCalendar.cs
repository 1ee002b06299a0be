using NodaTime;
using static System.FormattableString;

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

/// <summary>The rules of a site's calendar: its country's holidays and its own closed days.</summary>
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

    public HolidayCalendar WithCountry(string? code, CountryRole how = CountryRole.Adds) => new(code, how, closed);

    public HolidayCalendar WithClosed(IEnumerable<LocalDate> days) =>
        new(country, role, days.Select(ClockTime.DayOf).ToHashSet());

    /// <summary>The series with a holiday input that reaches over any horizon.</summary>
    public LoadSeries AddTo(LoadSeries load)
    {
        Marks marks = cache.For(load, () => Mark(load));
        double[] column = load.Input(KnownInput.Holiday)?.Own ?? [];
        int end = Array.FindLastIndex(column, double.IsFinite) + 1;
        HolidayCalendar used = role != CountryRole.Guessed ? this : WithCountry(country, CountryRole.Extends);
        string when = end > 0 ? " after the holiday column ends" : "";
        Notice[] notices =
            role != CountryRole.Guessed
                ? []
                :
                [
                    new(
                        NoticeKind.Assumed,
                        "country_guessed",
                        $"The public holidays of {country} are used{when}, going by the zone.",
                        [("country", country ?? "")]
                    ),
                ];
        if (role == CountryRole.Guessed && !Agree(column.AsSpan(0, end), marks.Public, load))
            return closed.Count > 0 ? WithCountry(null).AddTo(load) : load;
        if (marks.UnknownYears.Count > 0)
            notices = [.. notices, YearsUnknown(marks.UnknownYears)];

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

    private static bool Agree(ReadOnlySpan<double> column, bool[] holidays, LoadSeries load)
    {
        TimeGrid grid = load.Grid;
        Weekend weekend = load.Weekend.Usual(grid.Clock(load.Count).Date);
        int both = 0;
        int either = 0;
        for (int index = 0; index < Math.Min(column.Length, holidays.Length); index++)
        {
            if (double.IsNaN(column[index]) || weekend.Contains(grid.Clock(index).Day))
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
        int lastYear = grid.Clock(count).Date.Year + 1;
        HashSet<int> days = [];
        var marks = new Marks(new bool[count], new double[count], []);
        for (int year = firstYear; country is not null && year <= lastYear; year++)
        {
            if (Countries.Holidays(country, year) is { } known)
                days.UnionWith(known.Select(ClockTime.DayOf));
            else if (year <= grid.Clock(load.Count).Date.Year)
                marks.UnknownYears.Add(year);
        }
        if (role == CountryRole.Adds && marks.UnknownYears is [int unknown, ..])
        {
            throw new WattcastException(
                Invariant($"The holidays of {country} are not known for {unknown}. ")
                    + "Check the stamps, or add --country none."
            );
        }
        for (int index = 0; index < count; index++)
        {
            int day = grid.Clock(index).Day;
            marks.Public[index] = days.Contains(day);
            marks.All[index] = marks.Public[index] || closed.Contains(day) ? 1 : 0;
        }
        return marks;
    }

    private Notice YearsUnknown(List<int> years)
    {
        string span = years.Count == 1 ? Invariant($"{years[0]}") : Invariant($"{years[0]} to {years[^1]}");
        return new(
            NoticeKind.Assumed,
            "holiday_years_unknown",
            $"The holidays of {country} are not known for {span}, so none is used then.",
            [("country", country ?? ""), ("from", years[0]), ("to", years[^1])]
        );
    }

    // UnknownYears are those of the readings that the country's rules do not reach.
    private sealed record Marks(bool[] Public, double[] All, List<int> UnknownYears);
}
