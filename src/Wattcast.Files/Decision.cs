using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Something that was decided about a file, such as its "format", and why.</summary>
/// <param name="Topic">What it is about.</param>
/// <param name="Text">What was decided.</param>
/// <param name="Notice">The notice that says the same, if the user is told in any case.</param>
internal sealed record Decision(string Topic, string Text, Notice? Notice = null)
{
    /// <summary>The text, with a front end's cure if it is a notice's.</summary>
    public string TextBy(Func<Notice, string> withCure) => Notice is null ? Text : withCure(Notice);
}
