using System.Collections.ObjectModel;
using System.Globalization;
using NodaTime;
using NodaTime.Text;

namespace Wattcast.Series;

/// <summary>What a <see cref="Notice"/> is about.</summary>
// Model files hold these numbers: add kinds at the end.
public enum NoticeKind
{
    /// <summary>Something that the data left open was settled, such as its zone.</summary>
    Assumed,

    /// <summary>Readings are missing.</summary>
    Gap,

    /// <summary>Rows were repeated, or disagree.</summary>
    Duplicate,

    /// <summary>Readings are far outside the meter's range.</summary>
    Spike,

    /// <summary>The meter repeated one value, or zero, for unusually long.</summary>
    Stuck,

    /// <summary>A known input, such as weather, was missing, ignored or flattering.</summary>
    Input,

    /// <summary>A simpler method stood in for the one asked for.</summary>
    Fallback,

    /// <summary>How a model was trained.</summary>
    Training,

    /// <summary>The site, its meter or the unit of an input changed.</summary>
    Change,
}

/// <summary>Something that was assumed, repaired or fallen back on. It travels with the result.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Message">One or two sentences for the user. They name no flag or setting.</param>
/// <param name="IsWarning">Whether the user should look into it.</param>
public sealed record Notice(NoticeKind Kind, string Message, bool IsWarning = false)
{
    /// <param name="kind">What it is about.</param>
    /// <param name="code">In snake case, such as "zone_guessed". Once released it never changes.</param>
    /// <param name="message">What happened, with no cure that names a flag: a front end adds that.</param>
    /// <param name="values">The facts in the message, such as <c>[("zone", zone.Id), ("count", count)]</c>.</param>
    /// <param name="isWarning">Whether the user should look into it.</param>
    internal Notice(
        NoticeKind kind,
        string code,
        string message,
        (string Name, object Value)[]? values = null,
        bool isWarning = false
    )
        : this(kind, message, isWarning)
    {
        Code = code;
        if (values is not null)
            Values = values.ToDictionary(value => value.Name, value => Text(value.Value));
    }

    /// <summary>
    /// Names what happened, such as "zone_guessed". Unlike the message, it stays the same between releases.
    /// It is empty in a notice that the first release saved.
    /// </summary>
    public string Code { get; internal init; } = "";

    /// <summary>
    /// The facts in the message, by name. Numbers are in the invariant culture, and times in ISO 8601.
    /// </summary>
    public IReadOnlyDictionary<string, string> Values { get; internal init; } =
        ReadOnlyDictionary<string, string>.Empty;

    /// <summary>What the user can do about it, in the words of a front end that has set it. It may be empty.</summary>
    internal string? Cure { get; init; }

    /// <summary>Whether the two say the same. The code and the values only restate the message.</summary>
    public bool Equals(Notice? other) =>
        other is not null && Kind == other.Kind && Message == other.Message && IsWarning == other.IsWarning;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Message, IsWarning);

    private static string Text(object value) =>
        value switch
        {
            Instant time => InstantPattern.ExtendedIso.Format(time),
            ZonedDateTime time => OffsetDateTimePattern.Rfc3339.Format(time.ToOffsetDateTime()),
            LocalDateTime time => LocalDateTimePattern.ExtendedIso.Format(time),
            LocalDate date => LocalDatePattern.Iso.Format(date),
            LocalTime time => LocalTimePattern.ExtendedIso.Format(time),
            Duration length => TimeText.Length(length),
            IEnumerable<string> names => string.Join(", ", names),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
