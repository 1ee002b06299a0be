using System.Text.Encodings.Web;
using Wattcast.Tests.Service;

namespace Wattcast.Tests.Release;

[Collection(RunningService.Shared)]
public class OpenApiTests(RunningService service)
{
    [Fact]
    public async Task The_routes_are_as_released()
    {
        var document = (await service.Client.Call("GET /api/openapi.json")).Expect(200).Json.AsObject();
        // The version of the standard comes with the framework.
        Assert.True(document.Remove("openapi"));
        string text = document.ToJsonString(
            new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        Snapshot.Matches("openapi.json", text + "\n");
    }
}
