namespace Wattcast.Reports.Charts;

/// <summary>After Okabe and Ito's palette, which colour-blind readers can tell apart.</summary>
internal readonly record struct Colour(int Rgb)
{
    /// <summary>For what was measured.</summary>
    public static readonly Colour Ink = new(0x26313B);
    public static readonly Colour Grey = new(0x8A96A1),
        Blue = new(0x0072B2),
        Orange = new(0xE69F00),
        Green = new(0x009E73);
    public static readonly Colour Vermilion = new(0xD55E00),
        Purple = new(0xCC79A7),
        Sky = new(0x56B4E9);

    private static readonly Colour[] Cycle = [Blue, Orange, Green, Purple, Vermilion, Sky, Grey];

    /// <summary>How many there are before <see cref="At"/> repeats itself.</summary>
    public static int Count => Cycle.Length;

    public static Colour At(int index) => Cycle[index % Count];

    public string Css(double opacity = 1) =>
        FormattableString.Invariant($"rgba({Rgb >> 16},{Rgb >> 8 & 255},{Rgb & 255},{opacity})");
}
