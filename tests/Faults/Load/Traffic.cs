using System.Threading.Channels;

namespace Sequential.Faults;

/// <summary>Sends whatever it is handed, in the background: many at once over HTTP, and in order through the queue.</summary>
internal sealed class Traffic : IAsyncDisposable
{
    private const int HttpClients = 48;
    private const int Unconfirmed = 50;

    private readonly Channel<Sent> _forHttp = Channel.CreateUnbounded<Sent>();
    private readonly Channel<Sent> _forQueue = Channel.CreateUnbounded<Sent>();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task[] _senders;
    private int _pending;

    /// <param name="journal">Takes the answers.</param>
    /// <param name="broker">Where to publish.</param>
    /// <param name="silo">Gives the address for each request.</param>
    public Traffic(Journal journal, Uri broker, Func<string> silo)
    {
        (Http, Queue) = (new(journal), new(broker));
        _senders = [PublishAsync(), .. Enumerable.Range(0, HttpClients).Select(_ => PostAsync(silo))];
    }

    public HttpSender Http { get; }

    public QueueSender Queue { get; }

    public void Send(Sent sent, Route route)
    {
        Interlocked.Increment(ref _pending);
        (route == Route.Http ? _forHttp : _forQueue).Writer.TryWrite(sent);
    }

    /// <summary>Waits until all is sent. A sender ends only by failing, and that is thrown here.</summary>
    public async Task FinishAsync(CancellationToken cancellation)
    {
        while (Volatile.Read(ref _pending) > 0)
        {
            await await Task.WhenAny([Task.Delay(50, cancellation), .. _senders]);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_senders).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Queue.DisposeAsync();
        Http.Dispose();
        _stop.Dispose();
    }

    private async Task PostAsync(Func<string> silo)
    {
        await foreach (var sent in _forHttp.Reader.ReadAllAsync(_stop.Token))
        {
            await Http.SendAsync(sent, silo, _stop.Token);
            Interlocked.Decrement(ref _pending);
        }
    }

    private async Task PublishAsync()
    {
        while (await _forQueue.Reader.WaitToReadAsync(_stop.Token))
        {
            List<Sent> batch = [];
            while (batch.Count < Unconfirmed && _forQueue.Reader.TryRead(out var sent))
            {
                batch.Add(sent);
            }

            await Queue.SendAsync(batch, _stop.Token);
            Interlocked.Add(ref _pending, -batch.Count);
        }
    }
}
