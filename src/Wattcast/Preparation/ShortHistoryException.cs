using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>There are too few readings for one model, though a simpler one might do.</summary>
internal sealed class ShortHistoryException(History history, string purpose)
    : WattcastException(
        $"\"{history.Name}\" has {TimeText.Length(history.Step * history.Count)} of readings, too few for {purpose}. "
            + "Give more history, or use --model auto, which falls back on something simple."
    );
