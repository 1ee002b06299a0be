using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Wattcast.Service.Sql;

/// <summary>
/// The keys that protect cookies and form tokens, kept where every node and every restart finds them.
/// </summary>
internal sealed class CookieKeyStore(Database database) : IXmlRepository
{
    private int seen;

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        List<string> keys = database
            .QueryAsync<string>("SELECT content FROM shared_values WHERE name LIKE 'data-protection/%'")
            .GetAwaiter()
            .GetResult();
        seen = keys.Count;
        return keys.ConvertAll(XElement.Parse);
    }

    // Keys are numbered, so of nodes that make the next one together only one stores it, and all read that one back.
    public void StoreElement(XElement element, string friendlyName) =>
        database
            .ExecuteAsync(
                "INSERT INTO shared_values (name, content) VALUES (@name, @content) ON CONFLICT (name) DO NOTHING",
                new { name = $"data-protection/{seen}", content = element.ToString(SaveOptions.DisableFormatting) }
            )
            .GetAwaiter()
            .GetResult();
}
