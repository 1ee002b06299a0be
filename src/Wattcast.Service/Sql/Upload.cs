using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>Readings and known inputs, on the series' grid.</summary>
internal sealed record Upload(
    IReadOnlyList<TimedValue> Readings,
    IReadOnlyDictionary<string, IReadOnlyList<TimedValue>> Inputs
)
{
    /// <summary>
    /// Of the readings. A series that has no unit takes this one, so that later uploads are held to it.
    /// </summary>
    public LoadUnit Unit { get; init; } = LoadUnit.None;

    /// <summary>Readings at a shorter step, in place of whole ones.</summary>
    public Parts? Parts { get; init; }

    /// <summary>Weather forecasts that say when they were issued.</summary>
    public IReadOnlyList<WeatherColumn> Issued { get; init; } = [];

    /// <summary>Whether what it changes is kept, until the next such upload.</summary>
    public bool CanBeUndone { get; init; }

    /// <summary>The readings as they were sent, whole or in parts.</summary>
    public IReadOnlyList<TimedValue> Sent => Parts?.Values ?? Readings;
}

/// <param name="Step">The feed's own.</param>
/// <param name="Grid">The series'.</param>
/// <param name="Values">In order of time; at least one.</param>
internal sealed record Parts(Duration Step, TimeGrid Grid, IReadOnlyList<TimedValue> Values);

/// <param name="Readings">How many whole intervals it gave.</param>
/// <param name="Changed">How many values, of load and inputs, were new or different.</param>
/// <param name="Waiting">How many of its intervals still lack a part.</param>
internal sealed record StoredUpload(int Readings, int Changed, int Waiting);
