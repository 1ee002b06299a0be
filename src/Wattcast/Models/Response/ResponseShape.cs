using Wattcast.Archives;

namespace Wattcast.Models.Response;

/// <summary>The function from prices and past load to the next load. Model files hold these numbers.</summary>
internal enum ResponseNet
{
    Linear = 0,
    Fnn = 1,
    Rnn = 2,
    Lstm = 3,
    Exponential = 4,
    Logarithmic = 5,
    Power = 6,
}

/// <summary>
/// What a response model knows beside prices, recent load and the time of day. Model files hold these numbers.
/// </summary>
internal enum ResponseContext
{
    None = 0,

    /// <summary>Days off, and the other known inputs.</summary>
    Calendar = 1,

    /// <summary>Those, and the load and prices a day and a week before.</summary>
    Full = 2,
}

/// <param name="Net">The function.</param>
/// <param name="Order">
/// Past intervals of price and load that it reads; for a recurrent net, the length of its sequence. Zero is static.
/// </param>
/// <param name="Context">What else it knows.</param>
internal sealed record ResponseShape(ResponseNet Net, int Order, ResponseContext Context)
{
    public const int MostOrder = 96;

    /// <summary>Lags of a week need several weeks to be learned.</summary>
    public const int LeastDaysForFullContext = 28;

    public bool IsRecurrent => Net is ResponseNet.Rnn or ResponseNet.Lstm;

    public bool IsNetwork => IsRecurrent || Net == ResponseNet.Fnn;

    public bool TakesLogOfLoad => Net is ResponseNet.Exponential or ResponseNet.Power;

    public bool TakesLogOfPrice => Net is ResponseNet.Logarithmic or ResponseNet.Power;

    public static ResponseShape Load(State state) =>
        new(
            state.Choice<ResponseNet>("net"),
            state.Whole("order", 0, MostOrder),
            state.Choice<ResponseContext>("context")
        );

    public State Save() =>
        new()
        {
            { "net", (int)Net },
            { "order", Order },
            { "context", (int)Context },
        };

    public override string ToString() =>
        FormattableString
            .Invariant($"net={Net}{(Net <= ResponseNet.Fnn ? $",order={Order}" : "")},context={Context}")
            .ToLowerInvariant();
}
