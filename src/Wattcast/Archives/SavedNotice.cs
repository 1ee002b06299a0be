using Wattcast.Series;

namespace Wattcast.Archives;

/// <summary>A notice in a model file.</summary>
internal static class SavedNotice
{
    public static State Save(Notice notice) =>
        new()
        {
            { "about", (int)notice.Kind },
            { "message", notice.Message },
            { "is_warning", notice.IsWarning },
            { "code", notice.Code },
            { "names", notice.Values.Keys },
            { "values", notice.Values.Values },
        };

    public static Notice Load(State state)
    {
        var notice = new Notice(state.Choice<NoticeKind>("about"), state.Text("message"), state.Flag("is_warning"));
        // The first release saved no code.
        if (!state.Has("code"))
            return notice;
        string[] names = state.Texts("names");
        Dictionary<string, string> values = [];
        foreach ((string name, string value) in names.Zip(state.Texts("values", names.Length)))
            values[name] = value;
        return notice with { Code = state.Text("code"), Values = values };
    }
}
