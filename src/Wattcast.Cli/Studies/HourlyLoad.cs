using NodaTime;
using Wattcast.Files;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>A series as the papers take it: hourly, and with no known inputs.</summary>
internal static class HourlyLoad
{
    private const int LeastDays = 42;

    public static LoadSeries From(LoadSeries load)
    {
        Duration hour = Duration.FromHours(1);
        if (load.Step > hour)
        {
            throw new WattcastException(
                $"\"{load.Name}\" has readings {TimeText.Length(load.Step)} apart, and the papers forecast hours. "
                    + "Give readings at most an hour apart, and no longer --step."
            );
        }
        List<Notice> notices = [.. load.Notices];
        if (load.Inputs.Count > 0)
        {
            notices.Add(
                new(
                    NoticeKind.Input,
                    "study_ignores_inputs",
                    "The paper uses no known inputs, "
                        + $"so no model here sees {string.Join(", ", load.Inputs.Select(input => input.Name))}.",
                    [("inputs", load.Inputs.Select(input => input.Name))]
                )
            );
        }
        LoadSeries hourly = load with { Inputs = [] };
        if (load.Step < hour)
            hourly = Resampler.To(hour, hourly, $"\"{load.Name}\"", notices);
        int days = (hourly.Count - hourly.Values.Count(double.NaN)) / 24;
        return days >= LeastDays
            ? hourly with
            {
                Notices = [.. notices, .. CleanHistory.Whole(new History(hourly, hourly.Count)).Notices],
            }
            : throw new WattcastException(
                FormattableString.Invariant($"\"{load.Name}\" has {days} days of readings, ")
                    + "too few to train and test on. "
                    + FormattableString.Invariant($"Give at least {LeastDays}, and if you can, a year.")
            );
    }
}
