using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Ensembles.Calibration;

/// <summary>The faded running sums behind a <see cref="TrackRecord"/>.</summary>
internal sealed record TrackSums(
    double Error = 0,
    double Size = 0,
    double Inside = 0,
    double Banded = 0,
    double Days = 0
)
{
    private const double HalfLifeDays = 30;

    /// <summary>Bands start after five days, and their coverage means little until they have had another week.</summary>
    private const double LeastDaysForCoverage = 12;

    public TrackRecord? Record =>
        Days == 0
            ? null
            : new(
                Size > 0 ? 100 * Error / Size : double.NaN,
                Days >= LeastDaysForCoverage ? 100 * Inside / Banded : double.NaN,
                Days
            );

    public static TrackSums Load(State state) =>
        new(
            state.Number("error"),
            state.Number("size"),
            state.Number("inside"),
            state.Number("banded"),
            state.Number("days")
        );

    public State Save() =>
        new()
        {
            { "error", Error },
            { "size", Size },
            { "inside", Inside },
            { "banded", Banded },
            { "days", Days },
        };

    /// <param name="scored">Readings, each with its forecast and 80% band. The band is NaN if there was none.</param>
    /// <param name="days">The time that they cover.</param>
    public TrackSums Add(IEnumerable<(double Actual, double Value, double Low, double High)> scored, double days)
    {
        double kept = Math.Pow(0.5, days / HalfLifeDays);
        (double error, double size, double inside, double banded) = (
            kept * Error,
            kept * Size,
            kept * Inside,
            kept * Banded
        );
        foreach ((double actual, double value, double low, double high) in scored)
        {
            (error, size) = (error + Math.Abs(actual - value), size + Math.Abs(actual));
            inside += low <= actual && actual <= high ? 1 : 0;
            banded += double.IsNaN(low) ? 0 : 1;
        }
        return new(error, size, inside, banded, Days + days);
    }
}
