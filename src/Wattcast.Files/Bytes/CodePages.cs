using System.Globalization;
using System.Text;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Tells legacy code pages apart by the words that meter exports use. Digits are the same in all of them.
/// </summary>
internal static class CodePages
{
    // Of those with equally many words in a file, the first is taken.
    private static readonly (int Number, string Name, string Words)[] Pages =
    [
        (1252, "Windows-1252", "zähler prévision énergie données período energía förbrukning måler"),
        (932, "Shift-JIS", "実績 需要 電力 使用量 日付 時刻 日時 時間 年月日 万kw 電気 合計"),
        (936, "GBK", "时间 日期 负荷 电量 功率 用电"),
        (950, "Big5", "時間 日期 負載 用電 電量"),
        (949, "EUC-KR", "날짜 시간 전력 수요 사용량 일시"),
        (1251, "Windows-1251", "дата время час потреб мощност нагрузк квт мвт спожив товар енерг энерг"),
        (1253, "Windows-1253", "ημερομην ώρα φορτίο κατανάλωση ενέργεια"),
        (
            1250,
            "Windows-1250",
            "zużycie wartość ilość obciąż dzień pobór spotřeb čas výkon odběr činn zatížení množství időpont "
                + "mérő potrošnja"
        ),
        (1254, "Windows-1254", "tüketim miktarı değer başlangıç"),
        (1257, "Windows-1257", "patēriņ kuupäev sąnaud"),
    ];

    public static Encoding Western { get; } = Get(1252);

    public static (Encoding Encoding, string Name) Guess(ReadOnlySpan<byte> head)
    {
        byte[] bytes = head.ToArray();
        var best = Pages.MaxBy(page =>
        {
            string text = Get(page.Number).GetString(bytes);
            return page.Words.Split(' ').Count(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
        });
        return (Get(best.Number), best.Name);
    }

    /// <summary>Null unless it is one that may be guessed.</summary>
    public static string? NameOf(Encoding encoding) => Array.Find(Pages, page => page.Number == encoding.CodePage).Name;

    /// <summary>The encoding with a name such as windows-1251, or a number such as 932 or cp932.</summary>
    /// <exception cref="OptionException">There is none.</exception>
    public static Encoding Find(string name)
    {
        string wanted = name.Trim();
        string digits = wanted.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? wanted[2..] : wanted;
        try
        {
            return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(wanted) ?? Encoding.GetEncoding(wanted);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new OptionException(
                $"{Wording.Quote(name)} is not an encoding. Give one such as utf-8, windows-1251, shift_jis or gbk."
            );
        }
    }

    private static Encoding Get(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;
}
