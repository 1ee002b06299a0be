using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>
/// A whole period of a backtest's forecast, beside its readings. Both figures are NaN if one is missing.
/// </summary>
internal sealed record TestedPeriod(ForecastPeriod Period, double Energy, double Peak)
{
    /// <summary>Those that the forecast covers to their end, and that have ended.</summary>
    public static IEnumerable<TestedPeriod> Of(IssuedForecast issued, CalendarPeriod kind)
    {
        LoadSeries load = issued.Load;
        foreach (ForecastPeriod period in ForecastPeriod.Split(issued.Forecast, load, kind))
        {
            if (!period.IsWhole || period.End > load.Count)
                continue;
            double energy = 0;
            double peak = double.NegativeInfinity;
            for (int index = period.First; index < period.End; index++)
            {
                energy += load.Unit.Energy(load.Values[index], load.Grid[index + 1] - load.Grid[index]);
                peak = Math.Max(peak, load.Values[index]);
            }
            yield return new(period, energy, peak);
        }
    }
}

/// <summary>How far the energies and peaks of days, weeks or months were from the readings'.</summary>
internal sealed class PeriodScore(CalendarPeriod kind)
{
    public CalendarPeriod Kind => kind;

    /// <summary>A period counts once for each forecast that covered it.</summary>
    public int Count => Energy.Count;

    public Tally Energy { get; } = new();

    public Tally Peak { get; } = new();

    public void Add(TestedPeriod tested)
    {
        if (double.IsNaN(tested.Energy))
            return;
        ForecastPeriod period = tested.Period;
        bool hasBands = period.Forecast.HasQuantiles;
        Energy.Add(period.Energy, hasBands ? period.Total : null, tested.Energy);
        Peak.Add(period.Peak, hasBands ? period.Highest : null, tested.Peak);
    }

    /// <summary>The errors of one quantity. A score with nothing to go on is NaN.</summary>
    internal sealed class Tally
    {
        private double absolute;
        private double size;
        private double banded;
        private double covered;

        public int Count { get; private set; }

        public double Mae => absolute / Count;

        /// <summary>In percent of the mean size.</summary>
        public double Wape => size > 0 ? 100 * absolute / size : double.NaN;

        /// <summary>The percentage that the 80% band held.</summary>
        public double Coverage => 100 * covered / banded;

        public void Add(double forecast, Distribution? bands, double actual)
        {
            Count++;
            absolute += Math.Abs(forecast - actual);
            size += Math.Abs(actual);
            if (bands is null)
                return;
            banded++;
            covered += bands.Quantile(0.1) <= actual && actual <= bands.Quantile(0.9) ? 1 : 0;
        }
    }
}
