namespace Wattcast.Preparation.Windows;

/// <summary>How a model that reads a window of past load wants it prepared. Null leaves a choice to the data.</summary>
internal sealed record WindowOptions
{
    /// <summary>Steps in the window.</summary>
    public int? Window { get; init; }

    /// <summary>Readings averaged into one step.</summary>
    public int? Pool { get; init; }

    /// <summary>
    /// The window when none is given and the history allows; otherwise it covers the horizon and at least a day.
    /// </summary>
    public int? UsualWindow { get; init; }

    public WindowBase Base { get; init; } = WindowBase.WindowMean;

    public CalendarDetail Calendar { get; init; } = CalendarDetail.Full;

    /// <summary>Whether the horizon's calendar and inputs follow the window as further steps, for a decoder.</summary>
    public bool Decodes { get; init; }
}

/// <summary>What a window's loads are measured from. Model files hold these numbers.</summary>
internal enum WindowBase
{
    /// <summary>The mean load in training, in standard deviations.</summary>
    Fixed = 0,

    /// <summary>The window's own mean. This follows a load whose level moves.</summary>
    WindowMean = 1,

    /// <summary>
    /// Inputs as for <see cref="Fixed"/>; targets are the change from the last value, scaled to a deviation of one
    /// half.
    /// </summary>
    LastValue = 2,

    /// <summary>The lowest load in training, with the highest as one.</summary>
    Range = 3,

    /// <summary>
    /// Inputs as for <see cref="WindowMean"/>, with the <see cref="WindowProfile"/> among them; targets are measured
    /// from that profile. It brings in the weeks before the window.
    /// </summary>
    Profile = 4,
}

internal enum CalendarDetail
{
    None,
    Plain,
    Full,
    Fine,
}
