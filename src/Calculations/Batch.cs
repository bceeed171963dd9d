using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>Runs independent calculations on all cores, under one progress report.</summary>
internal static class Batch
{
    /// <returns>The results in the items' order. The first fault stops the rest, and is thrown as it is.</returns>
    public static TResult[] Run<T, TResult>(
        IReadOnlyList<T> items, Func<T, double> work, Func<T, SolveOptions, TResult> calculate, SolveOptions options)
    {
        var results = new TResult[items.Count];
        var weights = items.Select(work).ToArray();
        var total = new Total(options.Progress, weights.Sum());
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        Exception? fault = null;

        // The longest go first, so that no core is left with a long one at the end.
        var order = Enumerable.Range(0, items.Count).OrderByDescending(index => weights[index]);
        if (options.SingleThreaded)
        {
            order.ToList().ForEach(RunOne);
        }
        else
        {
            var oneByOne = Partitioner.Create(order, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, RunOne);
        }

        if (fault is not null)
        {
            ExceptionDispatchInfo.Throw(fault);
        }

        options.CancellationToken.ThrowIfCancellationRequested();
        return results;

        void RunOne(int index)
        {
            if (stop.IsCancellationRequested)
            {
                return;
            }

            try
            {
                var share = new Share(total, weights[index]);
                results[index] =
                    calculate(items[index], new() { SingleThreaded = true, Progress = share, CancellationToken = stop.Token });
                share.Report(1);
            }
            catch (Exception thrown)
            {
                Interlocked.CompareExchange(ref fault, thrown, null);
                stop.Cancel();
            }
        }
    }

    private sealed class Total(IProgress<double>? progress, double work)
    {
        private readonly Lock _lock = new();
        private double _done;

        public void Add(double done)
        {
            lock (_lock)
            {
                _done += done;
                progress?.Report(_done / work);
            }
        }
    }

    private sealed class Share(Total total, double work) : IProgress<double>
    {
        private double _fraction;

        public void Report(double value)
        {
            total.Add((value - _fraction) * work);
            _fraction = value;
        }
    }
}
