using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Wattcast.Cli.Batches;

/// <summary>Runs jobs side by side, and hands on what they emit as if they had run one after another.</summary>
internal static class InOrder
{
    // A job that is this far ahead of its turn waits, which bounds memory.
    private const int MostWaiting = 512;

    /// <summary>
    /// Gives each item to <paramref name="take"/> on the calling thread. When it returns or throws, every job has
    /// ended.
    /// </summary>
    public static void Run<T>(
        int jobs,
        int threads,
        Action<int, Action<T>, CancellationToken> job,
        Action<T> take,
        CancellationToken cancellation
    )
    {
        if (Math.Min(jobs, threads) <= 1)
        {
            for (int index = 0; index < jobs; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                job(index, take, cancellation);
            }
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = new Queue<Worker<T>>();
        try
        {
            for (int next = 0; next < jobs || running.Count > 0; )
            {
                for (; next < jobs && running.Count < threads; next++)
                    running.Enqueue(new Worker<T>(next, job, stop.Token));
                running.Peek().Drain(take, stop.Token);
                running.Dequeue().Dispose();
            }
        }
        finally
        {
            stop.Cancel();
            foreach (Worker<T> worker in running)
                worker.Dispose();
        }
    }

    private sealed class Worker<T> : IDisposable
    {
        private readonly BlockingCollection<T> items = new(MostWaiting);
        private readonly Task work;
        private ExceptionDispatchInfo? failure;

        public Worker(int index, Action<int, Action<T>, CancellationToken> job, CancellationToken cancellation) =>
            work = Task.Factory.StartNew(
                () =>
                {
                    try
                    {
                        job(index, item => items.Add(item, cancellation), cancellation);
                    }
                    catch (Exception thrown)
                    {
                        failure = ExceptionDispatchInfo.Capture(thrown);
                    }
                    items.CompleteAdding();
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

        public void Drain(Action<T> take, CancellationToken cancellation)
        {
            foreach (T item in items.GetConsumingEnumerable(cancellation))
                take(item);
            failure?.Throw();
        }

        public void Dispose()
        {
            work.Wait();
            items.Dispose();
        }
    }
}
