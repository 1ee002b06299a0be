using Microsoft.AspNetCore.Html;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Service.Web;

/// <summary>A coming forecast as a small picture: its line, its 80% band and the limit.</summary>
internal static class Sparkline
{
    private const int Width = 200,
        Height = 44,
        Margin = 3;

    /// <summary>It holds only numbers, so nothing needs escaping.</summary>
    public static HtmlString Of(Ahead ahead)
    {
        ForecastPoint[] all = [.. ahead.Points];
        if (all is [])
            return HtmlString.Empty;
        // Of the points that share a column the highest is drawn, so that no peak is lost.
        ForecastPoint[] points =
        [
            .. all.Chunk((all.Length + Width - 1) / Width).Select(column => column.MaxBy(point => point.Value)),
        ];
        if (points is [var only])
            points = [only, only];
        double bottom = Math.Min(0, points.Min(point => point.Quantile(0.1)));
        double top = points.Max(point => point.Quantile(0.9));
        // A limit far above the load would flatten it.
        double? limit = ahead.Limit >= bottom && ahead.Limit - bottom <= 2 * (top - bottom) ? ahead.Limit : null;
        top = Math.Max(top, limit ?? top);
        double Y(double load) =>
            Height - Margin - (top > bottom ? (load - bottom) / (top - bottom) : 0) * (Height - 2 * Margin);
        IEnumerable<string> Path(Func<ForecastPoint, double> load) =>
            points.Select(
                (point, index) => Invariant($"{(double)Width * index / (points.Length - 1):F1},{Y(load(point)):F1}")
            );

        IEnumerable<string> band = Path(point => point.Quantile(0.9))
            .Concat(Path(point => point.Quantile(0.1)).Reverse());
        return new(
            Invariant($"<svg class=\"spark\" viewBox=\"0 0 {Width} {Height}\" preserveAspectRatio=\"none\" ")
                + "role=\"img\" aria-label=\"The coming forecast\">"
                + $"<polygon points=\"{string.Join(' ', band)}\"/>"
                + $"<polyline points=\"{string.Join(' ', Path(point => point.Value))}\"/>"
                + (limit is { } level ? Invariant($"<path d=\"M0 {Y(level):F1}H{Width}\"/>") : "")
                + "</svg>"
        );
    }
}
