using System.Text.Json;
using Wattcast.Reports.Results;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api.Replies;

/// <summary>Something that was assumed, repaired or fallen back on.</summary>
/// <param name="Kind">What it is about, such as gap.</param>
/// <param name="Level">note or warning.</param>
/// <param name="Message">With any cure.</param>
internal sealed record NoticeInfo(string Kind, string Level, string Message)
{
    public static NoticeInfo[] Of(IEnumerable<Notice> notices) =>
        Json.Notices(notices).Deserialize<NoticeInfo[]>(SeriesSettings.Json)!;
}
