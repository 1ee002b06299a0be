using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>
/// What one standardised variable may do over some days. As far as its forecast goes, that is the forecast give or take
/// its errors. Beyond, the last anomaly fades towards the normal, and the site's own past spells take over.
/// </summary>
internal sealed class VariableOutlook
{
    // An anomaly falls by a factor of e in so many hours: the air's, that of the sky and the wind, and the part of
    // either that belongs to one time of day.
    private const double AirHours = 50;
    private const double SkyHours = 16;
    private const double PassingHours = 6;

    // The air's latest anomaly says more than the day's mean, since a front may have just passed. This share lasts.
    private const double LastingShare = 0.9;

    // A warm or cold week leaves this share of its anomaly behind for longer.
    private const double SpellShare = 0.15;
    private const double SpellHours = 300;

    // A typical forecast's error, as a share of the weather's own anomalies, at no lead and for each day of it.
    private const double AirError = 0.25;
    private const double SkyError = 0.5;
    private const double ErrorPerDay = 0.07;

    // The normals were fitted to the same spells, and the coming one will stray further from them.
    private const double Inflation = 1.1;

    private readonly HourGrid hours;
    private readonly WeatherNormals normals;
    private readonly bool isAir;
    private readonly int end;

    /// <param name="name">The variable.</param>
    /// <param name="hours">The days.</param>
    /// <param name="normals">What is usual.</param>
    /// <param name="given">[bin]: what was observed and then forecast, without the forecast's bias.</param>
    /// <param name="end">The first bin that is not given.</param>
    public VariableOutlook(string name, HourGrid hours, WeatherNormals normals, double[] given, int end)
    {
        this.hours = hours;
        this.normals = normals;
        this.end = end;
        isAir = name is KnownInput.Temperature or KnownInput.DewPoint;
        Expected = [.. given];
        double[] usual = normals.On(hours);
        double[] scores = normals.Scores(hours, given);
        double[] carried = Carried(scores);
        double spell = isAir ? SpellShare * MeanOfLast(scores, days: 7) : 0;
        for (int bin = end; bin < hours.Count; bin++)
        {
            double ahead = (bin + 1 - end) * hours.SlotHours;
            double lingering = spell * (Math.Exp(-ahead / SpellHours) - Math.Exp(-ahead / AirHours));
            Expected[bin] = Bounded(usual[bin] + Deviation(bin) * (carried[bin - end] + lingering));
        }
    }

    /// <summary>[bin].</summary>
    public double[] Expected { get; }

    /// <summary>[scenario][bin].</summary>
    /// <param name="spells">They start with the bin <paramref name="first"/>.</param>
    /// <param name="pastScores">See <see cref="WeatherNormals.Scores"/>.</param>
    /// <param name="first">It starts a day, and lies a day or more before any doubt.</param>
    /// <param name="origin">The bin from which what is given is a forecast.</param>
    /// <param name="errorSize">For a bin of that forecast and a typical error, the error to allow for.</param>
    public double[][] Draw(
        PastSpells spells,
        double[] pastScores,
        int first,
        int origin,
        Func<int, double, double> errorSize
    )
    {
        double[][] paths = [.. Enumerable.Range(0, spells.Scenarios).Select(_ => new double[hours.Count])];
        for (int scenario = 0; scenario < paths.Length; scenario++)
            spells.Copy(scenario, pastScores, paths[scenario].AsSpan(first));

        // [bin]: how much of a spell's anomaly the forecast leaves in doubt.
        var doubt = new double[end];
        for (int bin = first; bin < hours.Count; bin++)
        {
            double size = Inflation * Deviation(bin) * Centre(paths, bin);
            if (bin >= origin && bin < end && size > 0)
                doubt[bin] = errorSize(bin, TypicalShare(bin - origin) * size) / size;
        }
        foreach (double[] path in paths)
            Condition(path, doubt);
        return paths;
    }

    /// <summary>Takes the scenarios' mean out of one bin, and gives their root mean square there.</summary>
    private static double Centre(double[][] paths, int bin)
    {
        double mean = 0;
        foreach (double[] path in paths)
            mean += path[bin] / paths.Length;
        double squares = 0;
        foreach (double[] path in paths)
        {
            path[bin] -= mean;
            squares += path[bin] * path[bin];
        }
        return Math.Sqrt(squares / paths.Length);
    }

    private double TypicalShare(int leadBins) =>
        Math.Min(1, (isAir ? AirError : SkyError) + ErrorPerDay * leadBins / hours.Slots);

    /// <summary>Turns a spell's scores into weather that agrees with what is given.</summary>
    private void Condition(double[] path, double[] doubt)
    {
        var settled = new double[end];
        for (int bin = Math.Max(0, end - hours.Slots); bin < end; bin++)
            settled[bin] = Math.Max(0, 1 - doubt[bin]) * path[bin];
        double[] carried = Carried(settled);
        for (int bin = 0; bin < path.Length; bin++)
        {
            double score = bin < end ? doubt[bin] * path[bin] : path[bin] - carried[bin - end];
            path[bin] = score == 0 ? Expected[bin] : Bounded(Expected[bin] + Inflation * Deviation(bin) * score);
        }
    }

    /// <summary>[bin - end]: what is left of the last scores that are given.</summary>
    private double[] Carried(double[] scores)
    {
        var carried = new double[hours.Count - end];
        if (end == 0)
            return carried;
        double last = scores[end - 1];
        double lasting = isAir ? LastingShare * last : MeanOfLast(scores, days: 1);
        double passing = last - lasting;
        double lastingKept = Math.Exp(-hours.SlotHours / (isAir ? AirHours : SkyHours));
        double passingKept = Math.Exp(-hours.SlotHours / PassingHours);
        for (int bin = 0; bin < carried.Length; bin++)
        {
            lasting *= lastingKept;
            passing *= passingKept;
            carried[bin] = lasting + passing;
        }
        return carried;
    }

    private double MeanOfLast(double[] scores, int days) =>
        end == 0 ? 0 : scores[Math.Max(0, end - days * hours.Slots)..end].Average();

    private double Deviation(int bin) => normals.Deviations[bin % hours.Slots];

    // The air can set a record. The sun cannot shine at less than nothing, nor cloud cover more than the sky.
    private double Bounded(double value) => isAir ? value : Math.Min(normals.Highest, Math.Max(normals.Lowest, value));
}
