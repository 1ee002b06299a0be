namespace Wattcast.Models;

/// <summary>
/// A share of a progress bar. Its parts may report from any thread and in any order; the bar only moves forward.
/// </summary>
internal sealed class WorkShare
{
    private readonly Lock gate;
    private readonly IProgress<double>? listener;
    private readonly WorkShare? parent;
    private readonly double share;
    private double done;

    public WorkShare(IProgress<double>? listener)
    {
        this.listener = listener;
        gate = new Lock();
    }

    private WorkShare(WorkShare parent, double share)
    {
        this.parent = parent;
        this.share = share;
        gate = parent.gate;
    }

    public WorkShare Part(double share) => new(this, share);

    /// <param name="fraction">How much of this share is done, from 0 to 1.</param>
    public void Report(double fraction)
    {
        lock (gate)
        {
            double gain = Math.Min(1, fraction) - done;
            if (gain <= 0)
                return;
            done += gain;
            parent?.Report(parent.done + gain * share);
            listener?.Report(done);
        }
    }
}
