using NodaTime.Text;
using Wattcast.Evaluation;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Days, weeks or months as rows of a table. Each row's first cells are the caller's.</summary>
/// <param name="Levels">Of the quantiles, in rising order.</param>
/// <param name="Limit">If given, a last column has the chance that the peak exceeds it.</param>
internal sealed record PeriodRows(IReadOnlyList<double> Levels, double? Limit)
{
    public IEnumerable<TableColumn> Header =>
        [
            TableColumn.Text("date"),
            TableColumn.Number("energy"),
            TableColumn.Number("peak"),
            TableColumn.Time("peak_time"),
            .. Levels
                .Select(ForecastColumns.NameOf)
                .SelectMany(name => new[] { TableColumn.Number($"energy_{name}"), TableColumn.Number($"peak_{name}") }),
            .. Limit is null ? [] : new[] { TableColumn.Number("chance_above_limit") },
        ];

    /// <summary>The cells under <see cref="Header"/>. The row is left open.</summary>
    public void Write(TableWriter rows, ForecastPeriod period)
    {
        rows.Text(LocalDatePattern.Iso.Format(period.Date));
        rows.Number(period.Energy);
        rows.Number(period.Peak);
        rows.Time(period.PeakTime);
        foreach (double level in Levels)
        {
            rows.Number(period.Total.Quantile(level));
            rows.Number(period.Highest.Quantile(level));
        }
        if (Limit is { } limit)
            rows.Number(Math.Round(period.Highest.ChanceAbove(limit), 4));
    }
}
