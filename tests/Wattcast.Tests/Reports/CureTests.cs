using NodaTime;
using Wattcast.Files;
using Wattcast.Reports;
using Wattcast.Series;
using Wattcast.Tests.Cli;

namespace Wattcast.Tests.Reports;

public class CureTests
{
    [Fact]
    public void The_library_gives_codes_and_no_flags_and_the_command_line_adds_its_own()
    {
        using var tool = new Tool();
        IEnumerable<string> rows = Enumerable
            .Range(0, 72)
            .Select(hour => $"2025-06-0{1 + hour / 24} {hour % 24:00}:00,{hour % 7},1");
        File.WriteAllLines(tool.PathOf("load.csv"), ["time,load,voltage", .. rows]);
        var options = new ReadOptions { Step = Duration.FromHours(2) };
        LoadSeries load = LoadFile.Read(tool.PathOf("load.csv"), options, TestContext.Current.CancellationToken);

        Assert.Contains(load.Notices, notice => notice.Code == "zone_unknown" && notice.Values["zone"] == "UTC");
        Assert.All(load.Notices, notice => Assert.DoesNotContain("--", notice.Message));
        string told = tool.Run("forecast load.csv --model naive --step 2h").Errors;
        Assert.Contains(
            "The stamps have no offset, so they were taken as UTC. If they are local time, add --zone.",
            told
        );
        Assert.Contains("as no unit is given (add --unit kWh if the values are energy).", told);
        Assert.Contains("If they are local time, add --zone.", tool.Run("inspect load.csv").Output);
    }

    [Fact]
    public void A_reworded_notice_keeps_its_code_and_gets_no_second_cure()
    {
        var notice = new Notice(NoticeKind.Assumed, "zone_guessed", "It is UTC.");
        Notice reworded = Cures.Reword(notice, text => text.Replace("--", ""));
        Assert.Equal(("zone_guessed", "It is UTC. Add zone to choose another."), (reworded.Code, Cures.Text(reworded)));
    }
}
