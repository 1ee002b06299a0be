using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>A model's latest standardised errors, and the pattern that they show.</summary>
/// <param name="batches">Oldest first.</param>
internal sealed class ErrorSample(IReadOnlyList<ErrorBatch> batches)
{
    // About eight months of a day-ahead forecast, in 200 kB of a model file.
    private const int MostErrors = 24_000;

    public static ErrorSample Empty { get; } = new([]);

    public IReadOnlyList<ErrorBatch> Batches => batches;

    /// <summary>How many days the errors come from.</summary>
    public double Days { get; } = batches.Sum(batch => batch.Days);

    public ErrorPattern Pattern => field ??= new(batches);

    /// <summary>With a new batch, and without the oldest that no longer fit.</summary>
    public ErrorSample Add(ErrorBatch batch)
    {
        int room = MostErrors - batch.Errors.Length;
        int oldest = batches.Count;
        while (oldest > 0 && batches[oldest - 1].Errors.Length <= room)
        {
            oldest--;
            room -= batches[oldest].Errors.Length;
        }
        return new([.. batches.Skip(oldest), batch]);
    }
}

/// <summary>The errors that came to light together, over so many days.</summary>
internal sealed record ErrorBatch(double Days, SampledError[] Errors)
{
    // Neighbouring leads of a long forecast err alike, so only some are kept, and others each day.
    private const int MostLeadsPerForecast = 48;

    public static ErrorBatch Of(IReadOnlyList<Outcome> outcomes, History history, double days)
    {
        List<SampledError> errors = [];
        foreach (Outcome outcome in outcomes)
        {
            OpenForecast forecast = outcome.Forecast;
            int spacing = (forecast.Values.Length + MostLeadsPerForecast - 1) / MostLeadsPerForecast;
            if (forecast.Stride == 1 && (outcome.Lead + history.Grid.Clock(outcome.Index).Day) % spacing != 0)
                continue;
            int cell = ErrorPattern.Cell(history, outcome.Index, outcome.Lead);
            errors.Add(new(cell, (float)(outcome.StandardisedError / forecast.Bands!.Volatility)));
        }
        return new(days, [.. errors]);
    }

    public static ErrorBatch Load(State state) =>
        new(
            state.Number("days"),
            [.. state.Floats("errors").Chunk(2).Select(pair => new SampledError((int)pair[0], pair[1]))]
        );

    public State Save() =>
        new()
        {
            { "days", Days },
            { "errors", Errors.SelectMany(error => new[] { error.Cell, error.Size }).ToArray() },
        };
}

/// <param name="Cell">See <see cref="ErrorPattern.Cell"/>.</param>
/// <param name="Size">Actual less forecast, in spreads, over the volatility when it was issued.</param>
internal readonly record struct SampledError(int Cell, float Size);
