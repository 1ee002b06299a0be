using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

/// <summary>Compares the rules with another project's list, on the days that would otherwise be worked.</summary>
public class HolidayAgreementTests
{
    // The list has observances and the days of banks, schools and minorities too. These patterns name them.
    private static readonly Dictionary<string, string> NoDaysOff = new()
    {
        ["AR"] = "Maundy|Pesach|Rosh|Yom|Eid|Islamic|Bank|Tolerance|State Worker",
        ["AU-ACT"] = "Bank",
        ["BR"] = "Ash|Servant|Eve",
        ["CL"] = "Bank",
        ["CN"] = "Women|Youth|Children|Army",
        ["DE-HH"] = "Break",
        ["EG"] = "Taba|Evacuation",
        ["IL"] = "Ester|Purim|holiday|Remembrance|Lag|Jerusalem|Tisha|Sigd|Hanukkah",
        ["IN"] =
            "^(?!Republic|Independence|Mahatma|Christmas$|Good|Maha Shiva|Holi$|Ram|Mahavira|Buddha|Eid|Ashura"
            + @"|Prophet|Guru Nanak|Dussehra$|Diwali \(Deep|Janmashtami \(Vaish)",
        ["JP"] = "Bank",
        ["PH"] = "EDSA|Iglesia",
        ["TH"] =
            "Aviation|Children|Forest|Teacher|Ramkham|Armed|Veterans|Artist|Women|Closing|Plough|Science|Flag"
            + "|Loy|Lent",
        ["TW"] =
            "Women|Arbor|Sun Yat|Aggression|Martyrs|Youth|Buddha|Martial|Armed|United Nations|Retrocession"
            + "|Renaissance|Taoism|Teacher|Constitution Day$",
    };

    // Each row: the least percent of the rules' days that the list has, and of its days off that the rules give.
    [Theory]
    [InlineData("AE", 93, 84)]
    [InlineData("AR", 99, 83)]
    [InlineData("AU-ACT", 100, 100)]
    [InlineData("AU-VIC", 100, 100)]
    [InlineData("BR", 100, 100)]
    [InlineData("CL", 100, 98)]
    [InlineData("CN", 89, 98)]
    [InlineData("CO", 100, 100)]
    [InlineData("DE-HH", 100, 100)]
    [InlineData("EG", 92, 83)]
    [InlineData("ID", 86, 80)]
    [InlineData("IL", 100, 100)]
    [InlineData("IN", 93, 92)]
    [InlineData("IT", 100, 100)]
    [InlineData("JP", 100, 100)]
    [InlineData("KR", 99, 92)]
    [InlineData("KZ", 99, 92)]
    [InlineData("MY", 80, 88)]
    [InlineData("NG", 92, 90)]
    [InlineData("PH", 92, 82)]
    [InlineData("PK", 84, 84)]
    [InlineData("SA", 100, 99)]
    [InlineData("SG", 94, 95)]
    [InlineData("TH", 94, 86)]
    [InlineData("TW", 98, 86)]
    [InlineData("VN", 92, 90)]
    public void The_rules_agree_with_the_list(string code, int leastPrecision, int leastRecall)
    {
        string path = Repository.Path("../shared/calendars/holidays.csv");
        Assert.SkipUnless(File.Exists(path), "The list of holidays is not in ../shared.");
        Dictionary<LocalDate, string> listed = File.ReadLines(path)
            .Select(line => line.Split(',', 3))
            .Where(cells => cells[0] == code)
            .ToDictionary(cells => LocalDatePattern.Iso.Parse(cells[1]).Value, cells => cells[2].Trim('"'));
        int first = listed.Keys.Min().Year;
        // A third of Indonesia's days off are decreed, and the list has those only to 2026.
        int last = code == "ID" ? 2026 : listed.Keys.Max().Year;
        var rule = WeekendRule.Inferred(Generated.Series(1), code);
        bool Counts(LocalDate day) =>
            day.Year >= first && day.Year <= last && !rule.Usual(day).Contains(ClockTime.DayOf(day));
        bool IsDayOff(string name) => !NoDaysOff.TryGetValue(code, out string others) || !Regex.IsMatch(name, others);

        HashSet<LocalDate> ours =
        [
            .. Enumerable
                .Range(first, last - first + 2)
                .SelectMany(year => Countries.Holidays(code, year))
                .Where(Counts),
        ];
        LocalDate[] daysOff = [.. listed.Keys.Where(day => Counts(day) && listed[day].Split("; ").Any(IsDayOff))];
        LocalDate[] extra = [.. ours.Except(listed.Keys).Order()];
        LocalDate[] missed = [.. daysOff.Except(ours)];
        double precision = 100 - 100.0 * extra.Length / ours.Count;
        double recall = 100 - 100.0 * missed.Length / daysOff.Length;
        static string Dates(LocalDate[] days) => string.Join(' ', days.Select(LocalDatePattern.Iso.Format));
        string found =
            $"{code}: precision {precision:F1}, recall {recall:F1}. Extra: {Dates(extra)}. Missed: {Dates(missed)}.";
        TestContext.Current.TestOutputHelper.WriteLine(found);
        Assert.True(precision >= leastPrecision && recall >= leastRecall, found);
    }

    // The list's school breaks would hide some of these.
    [Theory]
    [InlineData("DE-HH", "2016-10-31", false)]
    [InlineData("DE-NI", "2016-10-31", false)]
    [InlineData("DE-SH", "2017-10-31", true)]
    [InlineData("DE-SN", "2016-10-31", true)]
    [InlineData("BR", "2023-11-20", false)]
    [InlineData("BR", "2024-11-20", true)]
    [InlineData("IT", "2024-10-04", false)]
    [InlineData("IT", "2027-10-04", true)]
    [InlineData("JP", "2019-12-23", false)]
    [InlineData("JP", "2019-04-30", true)]
    [InlineData("JP", "2020-07-24", true)]
    [InlineData("JP", "2021-10-11", false)]
    [InlineData("JP", "2026-09-22", true)]
    [InlineData("DE-HB", "2015-10-31", false)]
    [InlineData("DE-HB", "2018-10-31", true)]
    public void A_holiday_holds_only_in_its_years(string code, string date, bool isHoliday)
    {
        LocalDate day = LocalDatePattern.Iso.Parse(date).Value;
        Assert.Equal(isHoliday, Countries.Holidays(code, day.Year).Contains(day));
    }
}
