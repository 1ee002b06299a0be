using NodaTime;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>What a site would have used in each interval of an event, and so what it shed.</summary>
internal sealed record EventBaseline(LoadSeries Load, Stretch Span, double[] Values)
{
    /// <summary>The days that a rule averaged, the latest first.</summary>
    public IReadOnlyList<LocalDate> LikeDays { get; init; } = [];

    /// <summary>What a rule multiplied their mean by; NaN if it did not.</summary>
    public double Factor { get; init; } = double.NaN;

    /// <summary>What a rule added to their mean; NaN if it did not.</summary>
    public double Shift { get; init; } = double.NaN;

    /// <summary>A model's 80% band for each interval.</summary>
    public (double[] Low, double[] High)? Band { get; init; }

    /// <summary>A model's 80% range for <see cref="Shed"/>.</summary>
    public (double Low, double High) ShedRange { get; init; } = (double.NaN, double.NaN);

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>As metered, with no cleaning: a real cut can look like a fault.</summary>
    public double[] Actual => Load.Values[Span.Start..Span.End].ToArray();

    public double[] Reduction => [.. Values.Zip(Actual, (baseline, actual) => baseline - actual)];

    public double Shed => Energy(Reduction);

    public double ShedPercent => Energy(Values) is > 0 and var whole ? 100 * Shed / whole : double.NaN;

    /// <summary>Of a value for each interval, over those that have a reading. NaN if none has.</summary>
    public double Energy(IReadOnlyList<double> values) =>
        Span
            .Indexes.Where(index => !double.IsNaN(Load.Values[index]))
            .Select(index => Load.Unit.Energy(values[index - Span.Start], Load.Grid[index + 1] - Load.Grid[index]))
            .DefaultIfEmpty(double.NaN)
            .Sum();
}

/// <summary>A way to make baselines.</summary>
internal abstract record BaselineMethod(string Name)
{
    /// <summary>One for each span, from the readings before it. Spans are in the order of their starts.</summary>
    /// <exception cref="WattcastException">The readings before one do not suffice.</exception>
    public abstract EventBaseline[] Estimate(EventSite site, IReadOnlyList<Stretch> spans);

    /// <summary>Whether the readings before a span are enough to judge the method there.</summary>
    public abstract bool CanBeChecked(EventSite site, Stretch span);
}
