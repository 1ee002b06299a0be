using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Calibration;

/// <summary>A model's recent out-of-sample errors, and the band widths that follow from them.</summary>
internal sealed class ErrorLog
{
    public const int ColumnCount = 8;

    private const int MostErrors = 24_000;
    private const int MostLeadsPerForecast = 48;
    private const double MoodHalfLifeDays = 3;
    private const double MoodPower = 0.45;
    private const double WideningPerDay = 0.02; // when misses are twice as many as promised

    private const int ValueColumn = 0,
        BelowColumn = 1,
        AboveColumn = 2,
        MoodColumn = 3,
        LowColumn = 4,
        HighColumn = 5;
    private const int Low80Column = 6,
        High80Column = 7;

    private readonly IReadOnlyList<ErrorBatch> batches;
    private readonly double recentSize; // The latest errors over what the pattern expected of them.
    private readonly double wideningBelow,
        wideningAbove; // Logarithms of factors that keep coverage at its promise.
    private readonly Lazy<ErrorPattern> pattern;

    private ErrorLog(IReadOnlyList<ErrorBatch> batches, double recentSize, double wideningBelow, double wideningAbove)
    {
        (this.batches, this.recentSize, this.wideningBelow, this.wideningAbove) = (
            batches,
            recentSize,
            wideningBelow,
            wideningAbove
        );
        Days = batches.Sum(batch => batch.Days);
        pattern = new(() => new ErrorPattern(batches));
    }

    public static ErrorLog Empty { get; } = new([], 1, 0, 0);

    /// <summary>How many days the errors come from.</summary>
    public double Days { get; }

    public TrackSums Track { get; private init; } = new();

    /// <summary>How much wider than usual the bands are because of the last few days.</summary>
    public double Mood => Math.Pow(Math.Clamp(recentSize, 0.3, 6), MoodPower);

    /// <summary>At <see cref="Bands.Levels"/>, in widths.</summary>
    public double[] Quantiles =>
        field ??= [
            .. pattern.Value.Quantiles.Select(
                (quantile, knot) => quantile * Math.Exp(knot < Bands.Median ? wideningBelow : wideningAbove)
            ),
        ];

    public static ErrorLog Load(State state) =>
        new(
            state.Parts("batches", ErrorBatch.Load),
            state.Number("recent_size"),
            state.Number("widening_below"),
            state.Number("widening_above")
        )
        {
            Track = TrackSums.Load(state.Part("track")),
        };

    public State Save() =>
        new()
        {
            { "batches", batches.Select(batch => batch.Save()) },
            { "recent_size", recentSize },
            { "widening_below", wideningBelow },
            { "widening_above", wideningAbove },
            { "track", Track.Save() },
        };

    /// <summary>What <see cref="Learn"/> needs to find in an outcome.</summary>
    public static double[][] Columns(double[] values, double[] below, double[] above, Bands? bands, double mood)
    {
        double[] Edge(double level) => [.. values.Select((_, lead) => bands?.Quantile(lead, level) ?? double.NaN)];
        return [values, below, above, [.. values.Select(_ => mood)], Edge(0.075), Edge(0.925), Edge(0.1), Edge(0.9)];
    }

    /// <summary>The errors of the whole forecast that an outcome belongs to; null if it had no bands to measure them by.</summary>
    public static ErrorPath? PathOf(Outcome outcome, CleanHistory clean)
    {
        const double EdgeScore = 1.44,
            MostScore = 3;
        double[][] columns = outcome.Forecast.Columns;
        return double.IsNaN(outcome[LowColumn])
            ? null
            : new(
                outcome.Forecast.Start,
                [
                    .. columns[ValueColumn]
                        .Select(
                            (value, lead) =>
                            {
                                double error = clean.Trusted(outcome.Index - outcome.Lead + lead) - value;
                                double score =
                                    EdgeScore
                                    * error
                                    / Math.Abs(columns[error < 0 ? LowColumn : HighColumn][lead] - value);
                                return double.IsNaN(score) ? 0 : (float)(MostScore * Math.Tanh(score / MostScore));
                            }
                        ),
                ]
            );
    }

    /// <summary>The typical error at a lead, in yardsticks. Few errors understate it, so they count for more.</summary>
    public double Width(TimeGrid grid, int end, int lead) =>
        pattern.Value.Size(ErrorPattern.Cell(grid, end + lead, lead)) * Mood * (1 + 1.2 / Math.Max(Days, 2));

    public ErrorLog Learn(IReadOnlyList<Outcome> outcomes, TimeGrid grid, int steps, double elapsedDays)
    {
        int spacing = (steps + MostLeadsPerForecast - 1) / MostLeadsPerForecast;
        List<LoggedError> errors = [];
        double actualSize = 0,
            expectedSize = 0,
            promised = 0,
            under = 0,
            over = 0;
        foreach (Outcome outcome in outcomes)
        {
            double error = outcome.Actual - outcome[ValueColumn],
                yardstick = outcome[error < 0 ? BelowColumn : AboveColumn];
            double measured = yardstick > 0 ? error / yardstick : 0;
            int cell = ErrorPattern.Cell(grid, outcome.Index, outcome.Lead);
            if ((outcome.Lead + grid.Clock(outcome.Index).Day) % spacing == 0)
                errors.Add(new LoggedError(cell, (float)(measured / outcome[MoodColumn])));
            if (double.IsNaN(outcome[LowColumn]))
                continue;
            (actualSize, expectedSize) = (actualSize + Math.Abs(measured), expectedSize + pattern.Value.Size(cell));
            // A reading that sits exactly on its forecast, as a solar site's does at night, says nothing about the band.
            promised += error == 0 ? 0 : 0.075;
            under += outcome.Actual < outcome[LowColumn] ? 1 : 0;
            over += outcome.Actual > outcome[HighColumn] ? 1 : 0;
        }
        if (errors.Count == 0)
            return this;

        double days = Math.Min(1, elapsedDays),
            renewal = expectedSize > 0 ? 1 - Math.Pow(0.5, days / MoodHalfLifeDays) : 0;
        double Widened(double widening, double misses) =>
            promised == 0 ? widening : Math.Clamp(widening + WideningPerDay * days * (misses / promised - 1), -0.5, 1);
        int room = MostErrors - errors.Count;
        return new ErrorLog(
            [
                .. batches.Reverse().TakeWhile(batch => (room -= batch.Errors.Length) >= 0).Reverse(),
                new ErrorBatch(days, [.. errors]),
            ],
            renewal == 0 ? recentSize : recentSize + renewal * (Math.Min(8, actualSize / expectedSize) - recentSize),
            Widened(wideningBelow, under),
            Widened(wideningAbove, over)
        )
        {
            Track = Track.Add(
                outcomes.Select(each => (each.Actual, each[ValueColumn], each[Low80Column], each[High80Column])),
                days
            ),
        };
    }
}

/// <summary>The errors that came to light together, over so many days.</summary>
internal sealed record ErrorBatch(double Days, LoggedError[] Errors)
{
    public static ErrorBatch Load(State state) =>
        new(
            state.Number("days"),
            [.. state.Floats("errors").Chunk(2).Select(pair => new LoggedError((int)pair[0], pair[1]))]
        );

    public State Save() =>
        new()
        {
            { "days", Days },
            { "errors", Errors.SelectMany(error => new[] { error.Cell, error.Size }).ToArray() },
        };
}

/// <param name="Cell">See <see cref="ErrorPattern.Cell"/>.</param>
/// <param name="Size">Actual less forecast, in yardsticks, over the mood when it was issued.</param>
internal readonly record struct LoggedError(int Cell, float Size);
