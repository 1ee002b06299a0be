using NodaTime;
using Wattcast.Service.Sql;
using Wattcast.Tests.Sites;

namespace Wattcast.Tests.Service;

/// <summary>A series with a location, against a stand-in for the weather service on loopback.</summary>
public sealed class FetchedWeatherTests : KeptSeries
{
    private const int Known = 30 * 24;

    [Fact]
    public async Task Weather_that_failed_during_the_training_is_learned_once_it_is_back_and_only_then_credited()
    {
        using var server = new OpenMeteoStandIn { Now = Office.Grid[Known], Refuses = _ => (400, "Down.") };
        Variables["WATTCAST_OPEN_METEO_URL"] = server.Address.ToString();
        async Task<(bool IsLearned, bool IsCredited)> Weather() =>
            (
                (await Get<ModelStore>().FindAsync(await Row())).Model.Inputs.Contains("temperature"),
                (await Latest()).Content.Notices.Any(notice => notice.Message.Contains("CC BY"))
            );

        Now = server.Now;
        await Create(new() { Model = "ridge", Location = "52.5,13.4" });
        await Send(Office, 0, Known);
        Assert.Equal((false, false), await Weather());

        server.Refuses = _ => null;
        server.Now += Duration.FromHours(1);
        await Send(Office, Known, Known + 1);
        Assert.Equal((true, true), await Weather());
    }
}
