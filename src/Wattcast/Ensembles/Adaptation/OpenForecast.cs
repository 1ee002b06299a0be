using NodaTime;
using Wattcast.Archives;
using Wattcast.Models;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// A forecast as it left each stage, kept until it is scored. Arrays are by lead, in the load's unit.
/// </summary>
/// <param name="Start">The start of its first interval.</param>
/// <param name="Uncorrected">The blend, or the only member's prediction.</param>
internal sealed record OpenForecast(Instant Start, double[] Uncorrected)
{
    /// <summary>[member][lead]; empty for a single model.</summary>
    public double[][] Members { get; init; } = [];

    /// <summary>What <see cref="RecentErrors.Biases"/> gave; empty if it was not corrected.</summary>
    public double[][] Biases { get; init; } = [];

    /// <summary>The final forecast.</summary>
    public double[] Values { get; init; } = Uncorrected;

    public IssuedBands? Bands { get; init; }

    /// <summary>One lead in so many is scored, and stands for the others. Only a short hindcast skips any.</summary>
    public int Stride { get; init; } = 1;

    /// <summary>Reads one that was issued by the stages of <paramref name="record"/>.</summary>
    public static OpenForecast Load(State state, ErrorRecord record, int members, int steps) =>
        new(state.Time("start"), state.Numbers("uncorrected", steps))
        {
            Members = state.Rows("members", record.Weights is null ? 0 : members, steps),
            Biases = state.Rows("biases", record.Correction is null ? 0 : RecentErrors.BiasCount, steps),
            Values = state.Numbers("values", steps),
            Bands = record.Calibration is null ? null : IssuedBands.Load(state.Part("bands"), steps),
        };

    public State Save()
    {
        State state = new()
        {
            { "start", Start },
            { "uncorrected", Uncorrected },
            { "members", Members },
            { "biases", Biases },
            { "values", Values },
        };
        if (Bands is not null)
            state.Add("bands", Bands.Save());
        return state;
    }
}

/// <summary>What an issued forecast said of its own uncertainty.</summary>
/// <param name="Spread">What its errors are measured in.</param>
/// <param name="Volatility">See <see cref="Calibration.Volatility"/>.</param>
/// <param name="Steered">The band whose misses steer the widths; null if the bands were a guess.</param>
/// <param name="Reported">The 80% band, whose coverage is reported; null likewise.</param>
internal sealed record IssuedBands(
    Spread Spread,
    double Volatility,
    BandEdges? Steered = null,
    BandEdges? Reported = null
)
{
    /// <summary>In order; empty if the bands were a guess.</summary>
    public IssuedDay[] Days { get; init; } = [];

    private Dictionary<int, IssuedDay> DaysByEnd =>
        field ??= Days.DistinctBy(day => day.Part.End).ToDictionary(day => day.Part.End);

    public static IssuedBands Load(State state, int steps)
    {
        BandEdges? Edges(string name)
        {
            double[][]? rows = state.Has(name) ? state.Rows(name, 2, steps) : null;
            return rows is null ? null : new(rows[0], rows[1]);
        }

        var spread = new Spread(state.Numbers("below", steps), state.Numbers("above", steps));
        return new(spread, state.Number("volatility"), Edges("steered"), Edges("reported"))
        {
            Days = state.Has("days") ? state.Parts("days", day => IssuedDay.Load(day, steps)) : [],
        };
    }

    /// <summary>The day whose last lead this is, if any.</summary>
    public IssuedDay? DayEndingAt(int lead) => DaysByEnd.GetValueOrDefault(lead + 1);

    public State Save()
    {
        State state = new()
        {
            { "below", Spread.Below },
            { "above", Spread.Above },
            { "volatility", Volatility },
            { "days", Days.Select(day => day.Save()) },
        };
        if (Steered is not null)
            state.Add("steered", [Steered.Low, Steered.High]);
        if (Reported is not null)
            state.Add("reported", [Reported.Low, Reported.High]);
        return state;
    }
}

/// <summary>A band's two quantiles at each lead.</summary>
internal sealed record BandEdges(double[] Low, double[] High);
