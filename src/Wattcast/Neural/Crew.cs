using System.Runtime.ExceptionServices;

namespace Wattcast.Neural;

/// <summary>
/// Runs the same numbered jobs again and again, on the caller's thread and on others that wait in between.
/// </summary>
internal sealed class Crew : IDisposable
{
    private readonly int jobs;
    private readonly Action<int, int> work;
    private readonly Thread[] others;

    // A barrier spins briefly and then blocks, so waiting costs a busy machine little.
    private readonly Barrier barrier;
    private int taken;
    private bool dismissed;
    private ExceptionDispatchInfo? failure;

    /// <summary>The work is given a thread's number, from 0 for the caller's, and a job's.</summary>
    public Crew(int threads, int jobs, Action<int, int> work)
    {
        (this.jobs, this.work) = (jobs, work);
        others = new Thread[threads - 1];
        barrier = new Barrier(others.Length + 1);
        for (int i = 0; i < others.Length; i++)
        {
            int member = i + 1;
            others[i] = new Thread(() => Serve(member)) { IsBackground = true, Name = "Wattcast training" };
            others[i].Start();
        }
    }

    /// <summary>Does every job once, and throws here what a job threw on any thread.</summary>
    public void Run()
    {
        (taken, failure) = (0, null);
        barrier.SignalAndWait();
        TakeJobs(0);
        barrier.SignalAndWait();
        failure?.Throw();
    }

    public void Dispose()
    {
        dismissed = true;
        barrier.SignalAndWait();
        foreach (Thread thread in others)
            thread.Join();
        barrier.Dispose();
    }

    private void Serve(int member)
    {
        for (barrier.SignalAndWait(); !dismissed; barrier.SignalAndWait())
        {
            TakeJobs(member);
            barrier.SignalAndWait();
        }
    }

    private void TakeJobs(int member)
    {
        try
        {
            for (int job; (job = Interlocked.Increment(ref taken) - 1) < jobs; )
                work(member, job);
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }
    }
}
