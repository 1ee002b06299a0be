namespace Wattcast.Series;

/// <summary>What a local day is to a site. Where several fit, the day has the last of them.</summary>
public enum DayType
{
    /// <summary>An ordinary working day.</summary>
    Working,

    /// <summary>One of the site's weekly days off.</summary>
    Weekend,

    /// <summary>A public holiday, or a day that the holiday input marks.</summary>
    Holiday,

    /// <summary>One of the site's own closed days.</summary>
    Closed,
}
