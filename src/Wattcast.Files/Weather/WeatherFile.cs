using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Reads weather files in any format that load files have: times, columns of weather, and optionally when each row was
/// issued and which station it is from.
/// </summary>
public static class WeatherFile
{
    /// <summary>
    /// The series with the file's weather as inputs. With an "issued" column, each origin sees only the forecasts that
    /// existed then.
    /// </summary>
    /// <exception cref="WattcastException">The file cannot be used.</exception>
    public static LoadSeries WithWeather(
        this LoadSeries load,
        string path,
        CancellationToken cancellationToken = default
    ) => Read(path, load.Zone, dayFirst: null, cancellationToken).AddTo(load);

    /// <param name="path">The file.</param>
    /// <param name="zone">The site's.</param>
    /// <param name="dayFirst">Used only where the dates leave it open.</param>
    /// <param name="cancellation">Stops the reading.</param>
    internal static WeatherTable Read(string path, DateTimeZone zone, bool? dayFirst, CancellationToken cancellation) =>
        Read(path, zone, dayFirst, source: null, cancellation);

    /// <summary>The same, where <paramref name="source"/> may give content that is no file.</summary>
    internal static WeatherTable Read(
        string path,
        DateTimeZone zone,
        bool? dayFirst,
        ReadOptions? source,
        CancellationToken cancellation
    )
    {
        var values = new WeatherValues(path);
        List<Notice> notices = [];
        WattcastException? unread = null;
        foreach (CellReader cells in CellSource.Open(path, source))
        {
            if (TableHead.Find(cells.Sample, new()) is not { } head)
                continue;
            WeatherRows rows;
            try
            {
                rows = new(cells, head, zone, dayFirst);
            }
            catch (WattcastException error) when (!head.HasTimes)
            {
                unread ??= error;
                continue;
            }
            rows.AddTo(values, cancellation);
            notices.AddRange(rows.Notices);
        }
        if (values.IsEmpty)
            throw unread
                ?? new WattcastException(
                    $"{path} has a header and no rows. Export it again, over the span of the readings."
                );
        return values.ToTable(notices);
    }
}
