using Spectre.Console;

namespace Wattcast.Cli.Terminal;

/// <summary>
/// Character cells of two dots across and four down, with the origin at the top left. Lines lie over shading.
/// </summary>
internal sealed class BrailleCanvas(int columns, int rows)
{
    private const char NoDots = '\u2800';

    // The bit of each dot in a braille character: [x, y].
    private static readonly int[,] Bits =
    {
        { 0x01, 0x02, 0x04, 0x40 },
        { 0x08, 0x10, 0x20, 0x80 },
    };

    private readonly (char Glyph, Style Style)[,] cells = new (char, Style)[columns, rows];

    public int DotsAcross => 2 * columns;

    public int DotsDown => 4 * rows;

    public (char Glyph, Style Style) this[int column, int row] =>
        cells[column, row].Glyph == default ? (' ', Style.Plain) : cells[column, row];

    /// <summary>Fills the cells of one column, from one dot down to another, where there is no line.</summary>
    public void Shade(int x, int top, int bottom, char glyph, Style style)
    {
        for (int row = top / 4; row <= bottom / 4; row++)
        {
            if (cells[x / 2, row].Glyph < NoDots)
                cells[x / 2, row] = (glyph, style);
        }
    }

    public void Line((int X, int Y) from, (int X, int Y) to, Style style)
    {
        int steps = Math.Max(1, Math.Max(Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y)));
        for (int step = 0; step <= steps; step++)
        {
            int x = (int)Math.Round(double.Lerp(from.X, to.X, (double)step / steps)),
                y = (int)Math.Round(double.Lerp(from.Y, to.Y, (double)step / steps));
            cells[x / 2, y / 4] = ((char)(Math.Max(cells[x / 2, y / 4].Glyph, NoDots) | Bits[x % 2, y % 4]), style);
        }
    }
}
