using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>One variable of a forecast, or of weather that does not say when it was issued.</summary>
/// <param name="Name">The input.</param>
/// <param name="Issued">In Unix seconds.</param>
/// <param name="Samples">Its values.</param>
internal sealed record WeatherColumn(string Name, long? Issued, Samples Samples)
{
    /// <summary>If above zero, each value is what was forecast so many days before its time.</summary>
    public int DaysAhead { get; init; }
}

/// <summary>Weather at its own step and span, which any series of the site can take as inputs.</summary>
internal sealed class WeatherTable(string source, IReadOnlyList<WeatherColumn> columns, IReadOnlyList<Notice> notices)
{
    // Two thermometers of one place differ by less than this share of their spread, and two units by more.
    private const double MostDisagreement = 0.6;

    private readonly GridCache<KnownInput[]> cache = new();

    /// <summary>
    /// Whether its past is known to be observed. It then replaces a series' own columns, whose units may differ,
    /// unless they agree and it lacks most of the past.
    /// </summary>
    public bool IsObserved { get; init; }

    public IReadOnlyList<WeatherColumn> Columns => columns;

    public IReadOnlyList<Notice> Notices => notices;

    public LoadSeries AddTo(LoadSeries load)
    {
        KnownInput[] placed = cache.For(load, () =>
            [.. columns.GroupBy(column => column.Name).Select(named => WithRuns([.. named], load)).OfType<KnownInput>()]
        );
        if (placed.Length == 0)
        {
            return load with
            {
                Notices =
                [
                    .. load.Notices,
                    new(
                        NoticeKind.Input,
                        "weather_out_of_span",
                        $"{source} has no weather for the time of the readings, so it is not used.",
                        [("source", source)],
                        isWarning: true
                    ),
                ],
            };
        }
        foreach (KnownInput input in placed)
            load = load.Input(input.Name) is { } own ? Join(load, input, own.Own) : load.With(input, []);
        return load with { Notices = [.. load.Notices, .. notices] };
    }

    private LoadSeries Join(LoadSeries load, KnownInput input, double[] own)
    {
        Notice[] Told(string how) =>
            [
                new(
                    NoticeKind.Input,
                    "weather_given_twice",
                    $"Both the readings and {source} have {input.Name}. {how}",
                    [("source", source), ("input", input.Name)]
                ),
            ];
        if (IsObserved && !Extends(own, input, load))
            return load.With(input, Told("That beside the readings is not used."));
        if (input.IsIssued)
            return load.With(
                input with
                {
                    Own = own,
                },
                Told("That beside the readings is taken as observed, and is used only before each origin.")
            );
        double[] values =
        [
            .. Enumerable
                .Range(0, Math.Max(own.Length, input.Values.Length))
                .Select(index => double.IsNaN(input[index]) && index < own.Length ? own[index] : input[index]),
        ];
        return load.With(
            new KnownInput(input.Name, values),
            Told($"That beside the readings only fills gaps{(IsObserved ? "" : ", so give both in one unit")}.")
        );
    }

    /// <summary>Whether the series' own column reaches much further back, and agrees where both have values.</summary>
    private static bool Extends(double[] own, KnownInput input, LoadSeries load)
    {
        (double Own, double Other)[] both =
        [
            .. own.Zip(input.Values).Where(pair => double.IsFinite(pair.First) && double.IsFinite(pair.Second)),
        ];
        if (both.Length < 7 * load.Grid.StepsPerDay || 2 * both.Length > own.Count(double.IsFinite))
            return false;
        double mean = both.Average(pair => pair.Other);
        double spread = both.Average(pair => Math.Abs(pair.Other - mean));
        return both.Average(pair => Math.Abs(pair.Own - pair.Other)) < MostDisagreement * spread;
    }

    private KnownInput? WithRuns(WeatherColumn[] named, LoadSeries load) =>
        Place(Array.FindAll(named, column => column.DaysAhead == 0), load) is { } input
            ? PreviousRuns.Issue(input, named.Where(column => column.DaysAhead > 0), load)
            : null;

    private KnownInput? Place(WeatherColumn[] named, LoadSeries load)
    {
        Vintage[] issues =
        [
            .. from column in named
            orderby column.Issued
            let placed = column.Samples.Place(load)
            where Array.Exists(placed.Values, double.IsFinite)
            select new Vintage(
                load.Grid.IndexFrom(Instant.FromUnixTimeSeconds(column.Issued ?? 0)),
                placed.First,
                placed.Values
            ),
        ];
        return issues.Length == 0 ? null
            : named[0].Issued is not null ? KnownInput.Issued(named[0].Name, new Vintages(issues))
            : new(named[0].Name, [.. Enumerable.Repeat(double.NaN, issues[0].First), .. issues[0].Values])
            {
                IsObserved = IsObserved,
            };
    }
}
