using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>What is refused, so that a slip in a file cannot use up time or memory.</summary>
internal static class Limits
{
    public const int Lines = 250_000_000;
    public const int Intervals = 50_000_000;
    public const int FirstYear = 1700;
    public const int LastYear = 2399;

    /// <summary>Between one stamp of a series and the next.</summary>
    public const int GapYears = 10;

    /// <summary>Of a file, and of all that an archive unpacks to.</summary>
    public const long Bytes = 16L << 30;

    /// <summary>Of what cannot be streamed.</summary>
    public const int HeldBytes = 512 << 20;

    /// <summary>Of a table that is rearranged before it is read.</summary>
    public const int HeldCells = 10_000_000;

    public const int Columns = 100_000;

    /// <summary>Sep's own limit.</summary>
    public const int LineLetters = 1 << 24;

    public const int Members = 10_000;

    /// <summary>Archives within each other.</summary>
    public const int Nesting = 3;

    public static string TooWide =>
        $"the limit is {Wording.Count(Columns, "column")}. Give a row for each time and series.";

    public static string TooLong =>
        $"the row does not end within the limit of {Wording.Count(LineLetters, "character")}.";

    public static WattcastException TooLarge(string name, long bytes, string what) =>
        new(
            $"{name} is over the limit of {Wording.Count(bytes >> 20, "MB", "MB")} on {what}. "
                + "Split it, by series or by year."
        );
}
