namespace Wattcast.Files;

/// <summary>The apostrophe that stops a spreadsheet from running a CSV cell as a formula.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) => IsFormula(text) ? "'" + text : text;

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> text) =>
        text.StartsWith('\'') && IsFormula(text[1..]) ? text[1..] : text;

    private static bool IsFormula(ReadOnlySpan<char> text) =>
        text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];
}
