using System.Text;
using ExcelDataReader;

namespace Wattcast.Files;

/// <summary>
/// The visible sheets of an Excel workbook. A formula gives its saved result, and an error an empty cell.
/// </summary>
internal static class Workbook
{
    public static IEnumerable<CellReader> Sheets(string name, string format, Stream stream)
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
                    Rows(book)
                );
        } while (Damage.Guard(name, format, book.NextResult));
    }

    private static IEnumerable<string[]> Rows(IExcelDataReader sheet)
    {
        while (sheet.Read())
        {
            // One formatted cell far to the right widens every row.
            int count = sheet.FieldCount;
            while (count > 0 && sheet.IsDBNull(count - 1))
                count--;
            yield return [.. Enumerable.Range(0, count).Select(column => Text(sheet, column))];
        }
    }

    private static string Text(IExcelDataReader sheet, int column) =>
        NativeText.Of(
            sheet.GetValue(column) switch
            {
                // A time of day comes as a time on the workbook's day zero.
                DateTime { Year: <= 1900 } time => time - new DateTime(1899, 12, 31),
                DateTime { Year: 1904 } time => time - new DateTime(1904, 1, 1),
                DateTime time
                    when NativeText.Rounded(time) is { TimeOfDay.Ticks: 0 } day
                        && sheet.GetNumberFormatString(column)?.Contains('h', StringComparison.OrdinalIgnoreCase)
                            != true => DateOnly.FromDateTime(day),
                var other => other,
            }
        );
}
