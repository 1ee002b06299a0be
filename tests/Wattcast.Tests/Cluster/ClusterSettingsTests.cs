using Wattcast.Series;
using Wattcast.Service.Cluster;
using Wattcast.Service.Hosting;

namespace Wattcast.Tests.Cluster;

public class ClusterSettingsTests
{
    [Theory]
    [InlineData("Host=127.0.0.1;Password=hush", null, null, "needs both")]
    [InlineData(null, "127.0.0.1:1,password=hush", null, "needs both")]
    [InlineData(null, null, "127.0.0.1", "needs both")]
    [InlineData("postgres://user:hush@127.0.0.1:1/db", "127.0.0.1:1", null, "WATTCAST_POSTGRES is not")]
    [InlineData("Host=127.0.0.1;hush=1", "127.0.0.1:1", null, "WATTCAST_POSTGRES is not")]
    [InlineData("Host=127.0.0.1;Port=1", "redis://user:hush@127.0.0.1:1", null, "WATTCAST_REDIS is not")]
    [InlineData("Host=127.0.0.1;Port=1", "127.0.0.1:1,hush=1", null, "WATTCAST_REDIS is not")]
    [InlineData("Host=127.0.0.1;Port=1", "127.0.0.1:1", "0.0.0.0", "--silo-address cannot be")]
    public void A_wrong_setting_is_named_and_never_quoted(
        string? postgres,
        string? redis,
        string? address,
        string message
    )
    {
        var options = new ServiceOptions("", "", name => name == ClusterSettings.RedisVariable ? redis : postgres)
        {
            SiloAddress = address,
        };
        string failure = Assert.Throws<OptionException>(() => ClusterSettings.From(options).OpenDatabase()).ToString();
        Assert.Contains(message, failure);
        Assert.DoesNotContain("hush", failure);
    }
}
