using NodaTime;
using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>What a fitted model asks of the readings that it is given.</summary>
/// <param name="Step">Their step.</param>
/// <param name="Unit">Their unit, if both name one.</param>
/// <param name="Zone">The clock that it learned the site's habits on.</param>
/// <param name="Inputs">The known inputs that it uses where they are given.</param>
/// <param name="LookBack">The fewest intervals.</param>
internal sealed record DataNeeds(
    Duration Step,
    LoadUnit Unit,
    DateTimeZone Zone,
    IReadOnlyList<string> Inputs,
    int LookBack
)
{
    private const int EachSeriesOwn = -1;

    /// <summary>Whether any zone will do.</summary>
    public bool IsShared { get; init; }

    /// <summary>The country and closed days that it was trained with, if any.</summary>
    public HolidayCalendar? Holidays { get; init; }

    /// <summary>The weekend that it was trained with. Null if it is shared, and each series has its own.</summary>
    public Weekend? Weekend { get; init; }

    /// <summary>The periods that were left out of its series, if any.</summary>
    public ExcludedPeriods? Excluded { get; init; }

    public static DataNeeds Load(State state) =>
        new(
            Duration.FromSeconds(state.Whole("step_seconds", 60, TimeGrid.SecondsPerDay)),
            LoadUnit.Find(state.Text("unit")) ?? LoadUnit.None,
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(state.Text("zone"))
                ?? throw new InvalidDataException("its zone is not known"),
            state.Texts("inputs"),
            state.Whole("reach", 1, int.MaxValue)
        )
        {
            IsShared = state.Flag("is_shared"),
            Holidays = state.Has("holidays") ? LoadHolidays(state.Part("holidays")) : null,
            Weekend = LoadWeekend(state),
            Excluded = state.Has("excluded") ? LoadExcluded(state.Numbers("excluded")) : null,
        };

    public static void RequireADay(History history)
    {
        int readings = 0;
        for (int index = history.Count - 1; index >= 0 && readings < history.Grid.StepsPerDay; index--)
            readings += double.IsNaN(history.Readings[index]) ? 0 : 1;
        if (readings < history.Grid.StepsPerDay)
        {
            string has = readings == 0 ? "no readings" : $"only {TimeText.Length(history.Step * readings)} of readings";
            string where = history.Excluded is null ? "" : " outside the excluded periods";
            throw new WattcastException(
                $"\"{history.Name}\" has {has}{where}. Give at least a day, and if you can, several weeks."
            );
        }
    }

    public State Save()
    {
        var state = new State
        {
            { "step_seconds", Step.TotalSeconds },
            { "unit", Unit.Symbol },
            { "zone", Zone.Id },
            { "inputs", Inputs },
            { "reach", LookBack },
            { "is_shared", IsShared },
            { "weekend", Weekend?.Bits ?? EachSeriesOwn },
        };
        if (Excluded is not null)
        {
            IEnumerable<Instant> edges = Excluded.All.SelectMany(period => new[] { period.Start, period.End });
            double[] seconds = [.. edges.Select(edge => (double)edge.ToUnixTimeSeconds())];
            state.Add("excluded", seconds);
        }
        if (Holidays is not null)
        {
            double[] closed = [.. Holidays.Closed.Order()];
            state.Add(
                "holidays",
                new State
                {
                    { "country", Holidays.Country ?? "" },
                    { "role", (int)Holidays.Role },
                    { "closed", closed },
                }
            );
        }
        return state;
    }

    /// <summary>Whether a shared model is used in another zone, where the holidays of training may not hold.</summary>
    public bool IsAbroad(DateTimeZone zone) => IsShared && zone.Id != Zone.Id;

    /// <summary>The series with the holidays and the exclusions of training, unless it was given others.</summary>
    public LoadSeries WithSite(LoadSeries load)
    {
        HolidayCalendar? holidays = IsAbroad(load.Zone) ? null : Holidays;
        if (Weekend is null && load.Weekend == WeekendRule.Unset)
            load = load with { Weekend = WeekendRule.Inferred(load, holidays?.Country) };
        if (Excluded is not null && load.Excluded is null)
            load = Excluded.Mask(load);
        return holidays is null || load.Input(KnownInput.Holiday)?.Calendar is not null ? load : holidays.AddTo(load);
    }

    /// <exception cref="WattcastException">The history does not meet them.</exception>
    public void Check(History history)
    {
        RequireADay(history);
        string name = history.Name;
        if (history.Step != Step)
            throw Mismatch(
                $"takes readings {TimeText.Length(Step)} apart, "
                    + $"and those of \"{name}\" are {TimeText.Length(history.Step)} apart",
                $"Add --step {TimeText.Length(Step)}"
            );
        if (history.Unit != Unit && history.Unit != LoadUnit.None && Unit != LoadUnit.None)
            throw Mismatch($"takes {Unit}, and \"{name}\" is in {history.Unit}", "Convert the readings");
        if (history.Count < LookBack)
            throw Mismatch(
                $"needs the last {TimeText.AtLeast(Step * LookBack)} of readings, "
                    + $"and \"{name}\" has {TimeText.Length(Step * history.Count)}",
                "Give more"
            );
        Instant now = history.Grid[history.Count];
        if (!IsShared && Zone.GetUtcOffset(now) != history.Grid.Zone.GetUtcOffset(now))
            throw Mismatch(
                $"learned the clock of {Zone.Id}, and \"{name}\" is on that of {history.Grid.Zone.Id}",
                $"Add --zone {Zone.Id}"
            );
    }

    private static HolidayCalendar LoadHolidays(State state)
    {
        string country = state.Text("country");
        if (country != "" && !Countries.Codes.Contains(country))
            throw new InvalidDataException("its country is not known");
        HashSet<int> closed = [.. state.Numbers("closed").Select(day => (int)day)];
        return new(country == "" ? null : country, state.Choice<CountryRole>("role"), closed);
    }

    // The first release knew only Saturday and Sunday, and saved no weekend.
    private static Weekend? LoadWeekend(State state)
    {
        if (!state.Has("weekend"))
            return Series.Weekend.SaturdayAndSunday;
        int bits = state.Whole("weekend", EachSeriesOwn, Series.Weekend.AllBits);
        return bits == EachSeriesOwn ? null : new(bits);
    }

    // seconds: Unix times, a start and an end for each period, in order.
    private static ExcludedPeriods LoadExcluded(double[] seconds)
    {
        static bool IsTime(double second) =>
            second >= Instant.MinValue.ToUnixTimeSeconds() && second <= Instant.MaxValue.ToUnixTimeSeconds();
        if (seconds.Length % 2 != 0 || !seconds.All(IsTime) || !seconds.SequenceEqual(seconds.Order()))
            throw new InvalidDataException("its excluded periods are not in order");
        IEnumerable<Instant> edges = seconds.Select(second => Instant.FromUnixTimeSeconds((long)second));
        return new(edges.Chunk(2).Select(period => new Interval(period[0], period[1])));
    }

    private static WattcastException Mismatch(string cause, string cure) =>
        new($"The model {cause}. {cure}, or train a new model.");
}
