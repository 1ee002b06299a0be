using System.Text;
using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Series;

namespace Wattcast.Cli.Terminal;

/// <summary>The last readings, then the forecast in its band, over an axis of local time.</summary>
internal sealed class ForecastChart
{
    private const int Rows = 13;
    private const int RowsPerLabel = 3;
    private const int ColumnsPerLabel = 12;
    private static readonly int[] TickHours =
    [
        1,
        3,
        6,
        12,
        .. new[] { 1, 2, 7, 14, 28, 56, 112, 224, 448, 896 }.Select(days => 24 * days),
    ];

    private readonly TimeGrid grid;
    private readonly BrailleCanvas canvas;
    private readonly string[] labels;
    private readonly int first,
        end,
        columns;
    private readonly double bottom,
        top;

    public ForecastChart(LoadSeries load, Forecast forecast, ForecastColumns shown, int width)
    {
        (grid, end) = (load.Grid, forecast.First + forecast.Count);
        first = Math.Max(0, load.Count - Math.Max(24, 3 * (end - load.Count) / 2));
        double[] readings = load.Values[first..].ToArray();
        double[] points = [.. forecast.Select(shown.Point)];
        double[] At(double level) => [.. forecast.Select(point => point.Quantile(level))];
        (double[] Lower, double[] Upper)[] bands =
        [
            .. shown.DrawnBands.Select(band => (At(band.Lower), At(band.Upper))),
        ];
        double[] all = [.. points, .. bands.SelectMany(band => band.Lower.Concat(band.Upper))];

        (bottom, double rise, int decimals) = Scale(readings, all.Min(), all.Max());
        top = bottom + rise * (Rows - 1) / RowsPerLabel;
        labels =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row => row % RowsPerLabel == 0 ? Words.Fixed(top - rise * row / RowsPerLabel, decimals) : ""),
        ];
        columns = Math.Max(10, width - Margin - 2);
        canvas = new BrailleCanvas(columns, Rows);

        canvas.Shade(X(forecast.First), 0, canvas.DotsDown - 1, '┊', Look.Faint);
        foreach ((int place, (double[] lower, double[] upper)) in bands.Index())
        {
            for (int index = 0; index < forecast.Count; index++)
            {
                int left = X(forecast.First + index);
                for (int x = left; x <= Math.Max(left, X(forecast.First + index + 1) - 1); x++)
                    canvas.Shade(x, Y(upper[index]), Y(lower[index]), Shade(place), Look.Band);
            }
        }
        Plot(first, readings, Style.Plain);
        Plot(forecast.First, points, Look.Forecast);
    }

    private int Margin => labels.Max(label => label.Length) + 1;

    /// <summary>What fills a band, counted from the widest. The narrowest of two is darker.</summary>
    public static char Shade(int place) => place > 0 ? '▒' : '░';

    public IRenderable Draw() => new Rows([.. Enumerable.Range(0, Rows).Select(DrawRow), .. DrawTimeAxis()]);

    /// <summary>
    /// Round labels that span the values. A reading far outside the forecast's range is clipped, so that it cannot
    /// flatten the rest.
    /// </summary>
    private static (double Bottom, double Rise, int Decimals) Scale(double[] readings, double low, double high)
    {
        const int Gaps = (Rows - 1) / RowsPerLabel;
        double size = Math.Max(Math.Abs(low), Math.Abs(high)),
            reach = size == 0 ? double.MaxValue : 10 * size;
        foreach (double reading in readings.Where(reading => Math.Abs(reading) <= reach))
            (low, high) = (Math.Min(low, reading), Math.Max(high, reading));
        double span = Math.Max(high - low, size == 0 && high == low ? 1 : size / 100);
        for (int exponent = (int)Math.Floor(Math.Log10(span / Gaps)); ; exponent++)
        {
            foreach (double factor in (double[])[1, 1.5, 2, 2.5, 3, 4, 5, 6, 8])
            {
                double unit = Math.Pow(10, exponent),
                    rise = factor * unit,
                    bottom = Math.Floor(low / unit) * unit;
                if (rise * Gaps >= span && !(bottom + rise * Gaps < high))
                    return (bottom, rise, Math.Clamp((double.IsInteger(factor) ? 0 : 1) - exponent, 0, 12));
            }
        }
    }

    private int X(double index) =>
        Math.Min(canvas.DotsAcross - 1, (int)((index - first) / (end - first) * canvas.DotsAcross));

    // The top and bottom labels stand at the middle of their rows.
    private int Y(double value) =>
        (int)
            Math.Clamp(
                Math.Round(1.5 + (top - value) / (top - bottom) * (canvas.DotsDown - 4)),
                0,
                canvas.DotsDown - 1
            );

    private void Plot(int start, double[] values, Style style)
    {
        (int, int) Dot(int index) => (X(start + index + 0.5), Y(values[index]));
        for (int index = 0; index < values.Length; index++)
        {
            if (!double.IsNaN(values[index]))
                canvas.Line(Dot(index > 0 && !double.IsNaN(values[index - 1]) ? index - 1 : index), Dot(index), style);
        }
    }

    private Paragraph DrawRow(int row)
    {
        Paragraph line = new Paragraph().Append(
            $"{labels[row]} ".PadLeft(Margin) + (labels[row].Length > 0 ? '┤' : '│'),
            Look.Faint
        );
        for (int column = 0; column < columns; column++)
            line.Append(canvas[column, row].Glyph.ToString(), canvas[column, row].Style);
        return line;
    }

    private IRenderable[] DrawTimeAxis()
    {
        double hoursPerColumn = (end - first) * grid.Step.TotalHours / columns;
        long spacing =
            3600L
            * TickHours.FirstOrDefault(
                hours => hours >= ColumnsPerLabel * hoursPerColumn && hours >= grid.Step.TotalHours,
                TickHours[^1]
            );
        // Counted from a Monday, so that weekly ticks fall on Mondays.
        long Period(int index) => (long)Math.Floor((grid.LocalSeconds(index) + 3.0 * TimeGrid.SecondsPerDay) / spacing);

        var axis = new StringBuilder(new string('─', columns));
        var names = new StringBuilder();
        for (int index = first; index < end; index++)
        {
            int column = X(index) / 2;
            if (Period(index) <= Period(index - 1) || column < names.Length)
                continue;
            axis[column] = '┬';
            bool startsDay = grid.Clock(index).Day != grid.Clock(index - 1).Day;
            string name = startsDay ? Words.Day(grid.Zoned(index).Date) : Words.Clock(grid.Zoned(index).TimeOfDay);
            if (column + name.Length <= columns)
                names.Append(' ', column - names.Length).Append(name);
        }
        string margin = new(' ', Margin);
        return [new Text($"{margin}└{axis}", Look.Faint), new Text($"{margin} {names}", Look.Faint)];
    }
}
