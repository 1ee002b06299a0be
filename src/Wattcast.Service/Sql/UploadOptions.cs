using System.ComponentModel;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>Settles what an upload leaves open, as the command line's options of the same names do.</summary>
// It is both an upload's query and the setting uploads.
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record UploadOptions(
    [property: FromQuery(Name = "load"), Description("The column, or the series of a long table, to use.")]
        string? Load = null,
    [property: FromQuery(Name = "time"), Description("The column of time stamps.")] string? Time = null,
    [property: FromQuery(Name = "unit"), Description("The unit, for a file that names none. Default: the series' own.")]
        string? Unit = null,
    [property: FromQuery(Name = "stamps"), Description("start or end: which end of its interval a stamp marks.")]
        string? Stamps = null,
    [property: FromQuery(Name = "day_first"), Description("Whether 03/04/2025 is 3 April.")] bool? DayFirst = null,
    [property: FromQuery(Name = "decimal"), JsonPropertyName("decimal"), Description("point or comma.")]
        string? DecimalMark = null,
    [property:
        FromQuery(Name = "clock"),
        Description("The clock of stamps that have no offset, where it is not the site's.")
    ]
        string? Clock = null,
    [property:
        FromQuery(Name = "inputs"),
        Description("Columns that are known ahead of time, or none. Default: weather, holiday and price.")
    ]
        string? Inputs = null,
    [property:
        FromQuery(Name = "sparse"),
        Description("Evenly spaced rows are single intervals, and not readings at a longer step.")
    ]
        bool? Sparse = null,
    [property: FromQuery(Name = "add"), Description("Columns whose sum is the load.")] string? Add = null,
    [property: FromQuery(Name = "meter"), Description("The column that says which meter a row is about.")]
        string? Meter = null,
    [property: FromQuery(Name = "year"), Description("The year of the first row, for dates that have none.")]
        int? Year = null,
    [property: FromQuery(Name = "encoding"), Description("The encoding of a text file, such as windows-1251.")]
        string? Encoding = null,
    [property:
        FromQuery(Name = "step"),
        Description("The feed's own step. Parts are collected until an interval is whole.")
    ]
        string? Step = null
)
{
    /// <summary>A person uploads a whole export. A client of the API may post any slice.</summary>
    internal bool IsWholeExport { get; init; }

    /// <summary>These options, with a series' own for all that they leave open.</summary>
    public UploadOptions Over(UploadOptions? usual)
    {
        if (usual is null)
            return this;
        bool choosesLoad = Load is not null || Add is not null;
        return this with
        {
            Load = choosesLoad ? Load : usual.Load,
            Add = choosesLoad ? Add : usual.Add,
            Time = Time ?? usual.Time,
            Unit = Unit ?? usual.Unit,
            Stamps = Stamps ?? usual.Stamps,
            DayFirst = DayFirst ?? usual.DayFirst,
            DecimalMark = DecimalMark ?? usual.DecimalMark,
            Clock = Clock ?? usual.Clock,
            Inputs = Inputs ?? usual.Inputs,
            Sparse = Sparse ?? usual.Sparse,
            Meter = Meter ?? usual.Meter,
            Year = Year ?? usual.Year,
            Encoding = Encoding ?? usual.Encoding,
            Step = Step ?? usual.Step,
        };
    }

    /// <exception cref="OptionException">A value is wrong.</exception>
    public ReadOptions For(SeriesSetup setup) =>
        new()
        {
            Zone = setup.Zone,
            Step = FeedStep(setup.Step),
            Load = Load,
            Add = Names(Add),
            Meter = Meter,
            Year = Year,
            Encoding = Encoding,
            IsSlice = !IsWholeExport,
            Time = Time,
            Unit = Unit is null ? null : LoadUnit.Parse(Unit),
            Stamps = Choice<Stamps>("stamps", Stamps),
            DayFirst = DayFirst,
            DecimalMark = Choice<DecimalMark>("decimal", DecimalMark),
            Clock = Clock is null ? null : Zones.Find(Clock),
            Inputs = Inputs == "none" ? [] : Names(Inputs),
            ExtraInputs = Inputs is null ? [KnownInput.Price] : [],
        };

    private Duration FeedStep(Duration own)
    {
        if (Step is null)
            return own;
        Duration step = SeriesSetup.ParseStep(Step);
        return own.TotalSeconds % step.TotalSeconds == 0
            ? step
            : throw new OptionException(
                $"An upload's step cannot be \"{Step}\". Give one that divides the series' {TimeText.Length(own)}."
            );
    }

    private static string[]? Names(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static T? Choice<T>(string name, string? text)
        where T : struct, Enum =>
        text is null ? null
        : Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(text, ignoreCase: true)
        : throw new OptionException(
            $"{name} cannot be \"{text}\". Give {string.Join(" or ", Enum.GetNames<T>()).ToLowerInvariant()}."
        );
}
