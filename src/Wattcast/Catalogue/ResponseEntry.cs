using Wattcast.Models.Response;

namespace Wattcast.Catalogue;

/// <summary>The catalogue's price response model.</summary>
internal static class ResponseEntry
{
    public const string Name = "response";

    public static CatalogueEntry Entry { get; } =
        new(Name, "How load answers a price that is known ahead, now and in the hours after", Make);

    private static ResponseModel Make(OptionReader options)
    {
        ResponseNet? net = options.Choice<ResponseNet?>(
            "net",
            null,
            "The function; the last three are static curves",
            ("auto", null),
            ("linear", ResponseNet.Linear),
            ("fnn", ResponseNet.Fnn),
            ("rnn", ResponseNet.Rnn),
            ("lstm", ResponseNet.Lstm),
            ("exponential", ResponseNet.Exponential),
            ("logarithmic", ResponseNet.Logarithmic),
            ("power", ResponseNet.Power)
        );
        int? order = options.WholeOrAuto(
            "order",
            0,
            ResponseShape.MostOrder,
            "For linear and fnn: past intervals of price and load. 0 is static"
        );
        if (order is not null && net > ResponseNet.Fnn)
            throw options.Wrong(
                "order",
                FormattableString.Invariant($"{order}"),
                "an order only with net=linear or net=fnn"
            );
        ResponseContext? context = options.Choice<ResponseContext?>(
            "context",
            null,
            "What else it reads: days off and weather, and with full, load a day and a week before",
            ("auto", null),
            ("none", ResponseContext.None),
            ("calendar", ResponseContext.Calendar),
            ("full", ResponseContext.Full)
        );
        return new(
            net,
            order,
            context,
            options.Whole("units", 32, 1, 512, "Units in each layer of a network"),
            SharedOptions.Optimisation(options, SharedOptions.Updates(options, ResponseModel.UsualTraining))
        )
        {
            IsAnchored = options.Choice<bool?>(
                "anchor",
                null,
                "Whether ridge and dense set the load at the mean price; "
                    + "by default, if no net, order or context is given",
                ("auto", null),
                ("yes", true),
                ("no", false)
            ) ?? (net is null && order is null && context is null),
        };
    }
}
