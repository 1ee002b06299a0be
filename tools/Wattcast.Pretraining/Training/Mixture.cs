using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Pretraining.Corpus;
using Wattcast.Pretraining.Generated;
using Wattcast.Series;

namespace Wattcast.Pretraining.Training;

/// <summary>
/// Draws the sites that training sees: stretches of the corpus, altered at random, and generated ones.
/// </summary>
internal sealed class Mixture(IReadOnlyList<Source> sources, double generatedShare)
{
    // A longer episode would cost more to prepare than its samples cost to learn from.
    private const int MostPositions = 40_000;

    private const double SummedShare = 0.14;
    private const double AddedSolarShare = 0.05;
    private const double AddedWindShare = 0.04;
    private const double ChangedShare = 0.12;
    private const double ClosedShare = 0.03;
    private const double GappyShare = 0.15;
    private const double CorruptShare = 0.04;
    private const double NoWeatherShare = 0.2;
    private const double NoHolidaysShare = 0.12;

    private static readonly (int Slots, double Weight)[] GeneratedSteps =
    [
        (24, 45),
        (48, 17),
        (96, 25),
        (144, 5),
        (288, 8),
    ];

    // Zero keeps the series' own step.
    private static readonly (int Slots, double Weight)[] Coarsenings =
    [
        (0, 76),
        (48, 6),
        (24, 12),
        (12, 1),
        (8, 0.5),
        (4, 0.5),
        (2, 0.5),
        (1, 3.5),
    ];

    private readonly (Source Source, double Weight)[] weighted = [.. sources.Select(source => (source, source.Weight))];

    /// <summary>A site of about so many days, or of fewer where its source has no more.</summary>
    public ClockSeries Draw(int days, SeededRandom random)
    {
        ClockSeries series = random.Chance(generatedShare) ? Generate(days, random) : Cut(days, random);
        if (random.Chance(ChangedShare))
        {
            for (int change = 1 + series.Days / 150; change > 0; change--)
                series = SiteChanges.Change(series, random.Next(series.Days), random);
        }
        if (random.Chance(ClosedShare))
            SiteChanges.Close(series, random);
        int slots = random.Weighted(Coarsenings);
        series = slots > 0 && series.Slots % slots == 0 ? series.Coarsen(slots) : series;
        return Impair(series, random);
    }

    private static ClockSeries Generate(int days, SeededRandom random)
    {
        int slots = random.Weighted(GeneratedSteps);
        return GeneratedSite.Draw(Math.Min(days, MostPositions / slots), slots, random);
    }

    private static ClockSeries Impair(ClockSeries series, SeededRandom random)
    {
        if (random.Chance(GappyShare))
            SiteChanges.LoseReadings(series.Load, series.Slots, random);
        if (random.Chance(CorruptShare))
            SiteChanges.Corrupt(series, random);
        if (random.Chance(NoHolidaysShare))
        {
            for (int day = 0; day < series.Days; day++)
            {
                if (series.Types[day] == DayType.Holiday)
                    series.Types[day] =
                        ClockTime.OfDay(series.FirstDay + day).Weekday >= 5 ? DayType.Weekend : DayType.Working;
            }
        }
        return random.Chance(NoWeatherShare) ? series with { Temperature = null } : series;
    }

    private ClockSeries Cut(int days, SeededRandom random)
    {
        Source source = random.Weighted(weighted);
        ClockSeries whole = random.OneOf<ClockSeries>(source.Series);
        days = Math.Min(days, Math.Min(whole.Days, MostPositions / whole.Slots));
        ClockSeries series = whole.Crop(random.Next(whole.Days - days + 1), days);
        if (random.Chance(SummedShare))
            AddNeighbours(series, source, random);
        series = random.Chance(AddedSolarShare)
            ? GeneratedSite.WithSolar(series, random.Chance(0.3), 0, random)
            : series;
        return random.Chance(AddedWindShare) ? GeneratedSite.WithWind(series, random) : series;
    }

    /// <summary>Sums of meters stand in for the feeders and campuses that a corpus has few of.</summary>
    private static void AddNeighbours(ClockSeries series, Source source, SeededRandom random)
    {
        float size = series.Load.MeanSize();
        ClockSeries[] overlapping = Array.FindAll(source.Series, other =>
            other.FirstDay <= series.FirstDay && other.FirstDay + other.Days >= series.FirstDay + series.Days
        );
        for (int added = (int)random.LogBetween(1, 25); added > 0; added--)
        {
            ClockSeries other = random.OneOf<ClockSeries>(overlapping);
            series.AddMeter(other, size * random.LogBetween(0.4, 2) / Math.Max(1e-6f, other.Load.MeanSize()));
        }
    }
}
