using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace Wattcast.Files;

/// <summary>
/// The visible sheets of an Excel workbook. A formula gives its saved result, and an error an empty cell.
/// </summary>
internal static class Workbook
{
    // From day zero of the 1900 date system to that of the 1904 one.
    private const int DaysTo1904 = 1462;

    /// <summary>Whether it says date1904="true". ExcelDataReader knows only "1", and counts from 1900.</summary>
    public static bool SpellsOut1904(ZipArchiveEntry[] entries)
    {
        if (Array.Find(entries, entry => entry.FullName.ToUpperInvariant() is "XL/WORKBOOK.XML") is not { } book)
            return false;
        using Stream part = book.Open();
        using var xml = XmlReader.Create(part);
        while (xml.Read())
        {
            if (xml.LocalName == "workbookPr")
                return xml.GetAttribute("date1904")?.Trim() == "true";
        }
        return false;
    }

    public static IEnumerable<CellReader> Sheets(string name, string format, Stream stream, bool lacks1904 = false)
    {
        // ExcelDataReader asks for Windows-1252 by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader book = Damage.Guard(name, format, () =>
            ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true })
        );
        do
        {
            if (book.VisibleState is not ("hidden" or "veryhidden"))
                yield return new ListedCells(
                    book.ResultsCount > 1 ? $"{name}, sheet {Wording.Quote(book.Name)}" : name,
                    format,
                    Rows(book, lacks1904 ? DaysTo1904 : 0)
                );
        } while (Damage.Guard(name, format, book.NextResult));
    }

    private static IEnumerable<string[]> Rows(IExcelDataReader sheet, int daysEarly)
    {
        while (sheet.Read())
        {
            // One formatted cell far to the right widens every row.
            int count = sheet.FieldCount;
            while (count > 0 && sheet.IsDBNull(count - 1))
                count--;
            yield return [.. Enumerable.Range(0, count).Select(column => Text(sheet, column, daysEarly))];
        }
    }

    private static string Text(IExcelDataReader sheet, int column, int daysEarly) =>
        NativeText.Of(
            sheet.GetValue(column) switch
            {
                // A time of day comes as a time on the workbook's day zero.
                DateTime { Year: <= 1900 } time => time - new DateTime(1899, 12, 31),
                DateTime { Year: 1904 } time => time - new DateTime(1904, 1, 1),
                DateTime time
                    when NativeText.Rounded(time) is { TimeOfDay.Ticks: 0 } day
                        && sheet.GetNumberFormatString(column)?.Contains('h', StringComparison.OrdinalIgnoreCase)
                            != true => DateOnly.FromDateTime(day).AddDays(daysEarly),
                DateTime time => time.AddDays(daysEarly),
                var other => other,
            }
        );
}
