using NodaTime;

namespace Wattcast.Files;

/// <summary>Counts weighted calls against the limits of Open-Meteo's free service. One thread at a time uses it.</summary>
internal sealed class CallBudget
{
    private const double PerMinute = 600;
    private const double PerHour = 5_000;
    private const double PerDay = 10_000;

    // The server counts a call once it has answered, which is later than it is counted here.
    private static readonly Duration Minute = Duration.FromSeconds(62);

    private readonly List<(Instant Time, double Weight)> calls = []; // oldest first
    private Instant resumes = Instant.MinValue;

    /// <summary>Whether a call would leave half of the hour's and the day's allowance for forecasts.</summary>
    public bool CanSpare(double weight, Instant now) =>
        SpentSince(now - Duration.FromHours(1)) + weight <= PerHour / 2
        && SpentSince(now - Duration.FromDays(1)) + weight <= PerDay / 2;

    /// <summary>Counts a call, and says how long it must wait so that no minute holds too many.</summary>
    public Duration Reserve(double weight, Instant now)
    {
        calls.RemoveAll(call => call.Time < now - Duration.FromDays(1));
        Instant due = Instant.Max(now, resumes);
        double spent = weight;
        for (int back = calls.Count - 1; back >= 0 && calls[back].Time + Minute > due; back--)
        {
            spent += calls[back].Weight;
            if (spent > PerMinute)
                due = calls[back].Time + Minute;
        }
        // A clock that was set back must not make the wait longer.
        due = Instant.Min(due, now + Minute);
        calls.Add((due, weight));
        return due - now;
    }

    /// <summary>The server says that the minute is used up, as other programs at this address can cause.</summary>
    public void SitOutMinute(Instant now) => resumes = now + Minute;

    private double SpentSince(Instant start) => calls.Where(call => call.Time > start).Sum(call => call.Weight);
}
