using NodaTime;

namespace Wattcast.Series;

/// <summary>The unit of a load: power, such as kW, or energy per interval, such as kWh.</summary>
public sealed class LoadUnit
{
    private static readonly LoadUnit[] Known =
    [
        new("W", 1),
        new("kW", 1e3),
        new("MW", 1e6),
        new("GW", 1e9),
        new("Wh", 1),
        new("kWh", 1e3),
        new("MWh", 1e6),
        new("GWh", 1e9),
        new("VA", 1),
        new("kVA", 1e3),
        new("MVA", 1e6),
        new("VAh", 1),
        new("kVAh", 1e3),
        new("MVAh", 1e6),
    ];

    private LoadUnit(string symbol, double factor)
    {
        Symbol = symbol;
        Factor = factor;
    }

    /// <summary>No unit was given. Values are taken as power.</summary>
    public static LoadUnit None { get; } = new("", 1);

    /// <summary>Such as "kWh"; empty for <see cref="None"/>.</summary>
    public string Symbol { get; }

    /// <summary>Whether a value is the energy of its interval, and not its mean power.</summary>
    public bool IsEnergy => Symbol.EndsWith('h');

    /// <summary>Whether it is in volt-amperes, which cannot be turned into watts.</summary>
    internal bool IsApparent => Symbol.Contains("VA", StringComparison.Ordinal);

    /// <summary>The unit that <see cref="Power"/> is in.</summary>
    internal string PowerSymbol => IsEnergy ? Symbol[..^1] : Symbol;

    /// <summary>How many it holds of the unit with no prefix.</summary>
    internal double Factor { get; }

    /// <summary>The unit that <see cref="Energy"/> is in; empty for <see cref="None"/>.</summary>
    internal string EnergySymbol => IsEnergy || this == None ? Symbol : Symbol + "h";

    /// <summary>Reads W, kW, MW, GW, VA, kVA or MVA, or one of them with an h, in any letter case.</summary>
    /// <exception cref="OptionException">It is none of them.</exception>
    public static LoadUnit Parse(string text) =>
        Find(text)
        ?? throw new OptionException(
            $"\"{text}\" is not a unit of load. Use one of {string.Join<LoadUnit>(", ", Known)}."
        );

    internal static LoadUnit? Find(string text) =>
        Array.Find(Known, unit => unit.Symbol.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>The energy of one interval with this value.</summary>
    internal double Energy(double value, Duration interval) => IsEnergy ? value : value * interval.TotalHours;

    /// <summary>The mean power of one interval with this value.</summary>
    internal double Power(double value, Duration interval) => IsEnergy ? value / interval.TotalHours : value;

    /// <summary>Whether a factor turns one into the other.</summary>
    internal bool Measures(LoadUnit other) => IsEnergy == other.IsEnergy && IsApparent == other.IsApparent;

    /// <inheritdoc/>
    public override string ToString() => Symbol;
}
