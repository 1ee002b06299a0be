using System.Globalization;

namespace Wattcast.Tests.Files;

/// <summary>Pieces of generated tables. A bar starts each row.</summary>
internal static class Sheets
{
    /// <summary>So many minutes into Monday 2025-01-13.</summary>
    public static string At(double minutes, string format = "yyyy-MM-dd HH:mm") =>
        new DateTime(2025, 1, 13).AddSeconds(Math.Round(60 * minutes)).ToString(format, CultureInfo.InvariantCulture);

    /// <summary>A whole number from 10 to 32 that goes up and down.</summary>
    public static int Load(int index) => 10 + index * index * 7 % 23;

    public static double[] Loads(int count) => [.. Enumerable.Range(0, count).Select(index => (double)Load(index))];

    public static string Rows(int count, Func<int, string> row) => Cells(count, row, '|');

    /// <summary>Each with a separator before it.</summary>
    public static string Cells(int count, Func<int, string> cell, char separator = ',') =>
        string.Concat(Enumerable.Range(0, count).Select(index => separator + cell(index)));
}
