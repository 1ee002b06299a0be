using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Numbers the lines of all files in one sequence, so that one integer says where a row came from.</summary>
internal sealed class LineMap
{
    private readonly List<(string Name, int LinesBefore)> files = [];
    private int linesBefore;
    private int last;

    /// <summary>The files, for a message.</summary>
    public string Files =>
        files[0].Name + (files.Count > 1 ? $" (with {Wording.Count(files.Count - 1, "other file")})" : "");

    /// <summary>The number in the sequence of the current file's first line.</summary>
    public int FirstOfFile => linesBefore + 1;

    public void StartFile(string name) => files.Add((name, linesBefore = last));

    /// <summary>The number in the sequence of a line of the current file.</summary>
    public int Number(int line) =>
        (last = linesBefore + line) <= Limits.Lines
            ? last
            : throw new WattcastException(
                $"{Files} is over the limit of {Wording.Count(Limits.Lines, "line")}. Split it by series."
            );

    public string Place(int number)
    {
        var (name, before) = files.FindLast(file => file.LinesBefore < number);
        return FormattableString.Invariant($"{name}, line {number - before}");
    }
}
