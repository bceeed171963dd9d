using System.Net;
using System.Net.Http.Json;
using System.Text;

namespace Sequential.Faults;

/// <summary>Sends over HTTP, and enters each answer in the journal.</summary>
internal sealed class HttpSender(Journal journal) : IDisposable
{
    /// <summary>Short, so that a frozen silo wakes to requests whose senders have long moved on.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private int _tries;
    private int _doubts;

    public Tally Tally => new(_tries, _doubts);

    public async Task RegisterAsync(string study, Func<string> silo, CancellationToken cancellation)
    {
        while (true)
        {
            using var body = JsonContent.Create(journal.Studies[study], options: StrictJson.Stored);
            using var answer = await AskAsync(HttpMethod.Put, $"{silo()}/api/v1/studies/{study}", body, Patience, cancellation);
            if (answer is { StatusCode: not HttpStatusCode.ServiceUnavailable })
            {
                answer.EnsureSuccessStatusCode();
                return;
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    public async Task SendAsync(Sent sent, Func<string> silo, CancellationToken cancellation)
    {
        while (await TryAsync(sent, silo(), Patience, cancellation) is null or HttpStatusCode.ServiceUnavailable && sent.Insists)
        {
            await Task.Delay(Pause, cancellation);
        }

        // The analyst gives up in the end, which leaves some withdrawals in doubt for good.
        var withdrawn = journal.Withdrawals.GetValueOrDefault(sent);
        for (var tries = 0; withdrawn is not null && tries < 10 && !await TryAsync(withdrawn, silo(), cancellation); tries++)
        {
            await Task.Delay(Pause, cancellation);
        }
    }

    /// <returns>Null if there was no answer.</returns>
    public async Task<HttpStatusCode?> TryAsync(Sent sent, string silo, TimeSpan patience, CancellationToken cancellation)
    {
        using var body = new StringContent(sent.Body, Encoding.UTF8, "application/json");
        using var answer =
            await AskAsync(HttpMethod.Post, $"{silo}/api/v1/studies/{sent.Study}/reports", body, patience, cancellation);
        Interlocked.Increment(ref _tries);
        switch (answer?.StatusCode)
        {
            case HttpStatusCode.OK:
                sent.Acknowledge((await answer.Content.ReadFromJsonAsync<Receipt>(SequentialJson.Options, cancellation))!);
                break;
            case HttpStatusCode.BadRequest or HttpStatusCode.NotFound or HttpStatusCode.Conflict:
                sent.Refuse();
                break;
            default:
                sent.Doubt();
                Interlocked.Increment(ref _doubts);
                if (answer is not (null or { StatusCode: HttpStatusCode.ServiceUnavailable, Headers.RetryAfter: not null }))
                {
                    var text = await answer.Content.ReadAsStringAsync(cancellation);
                    journal.Violations.Enqueue(
                        new(Breach.WrongAnswer, $"{sent}: {(int)answer.StatusCode} in place of 503 with Retry-After. {text}"));
                }

                break;
        }

        return answer?.StatusCode;
    }

    public void Dispose() => _http.Dispose();

    /// <returns>Whether it was answered.</returns>
    private async Task<bool> TryAsync(Withdrawn withdrawn, string silo, CancellationToken cancellation)
    {
        using var body = JsonContent.Create(withdrawn.Withdrawal, options: StrictJson.Stored);
        using var answer =
            await AskAsync(HttpMethod.Post, $"{silo}/api/v1/studies/{withdrawn.Study}/withdrawals", body, Patience, cancellation);
        if (answer?.StatusCode is null or HttpStatusCode.ServiceUnavailable)
        {
            withdrawn.Doubts++;
            return false;
        }

        withdrawn.IsAcknowledged = answer.StatusCode == HttpStatusCode.OK;
        if (answer.StatusCode is not (HttpStatusCode.OK or HttpStatusCode.Conflict or HttpStatusCode.NotFound))
        {
            journal.Violations.Enqueue(new(Breach.WrongAnswer, $"{withdrawn}: {(int)answer.StatusCode}."));
        }

        return true;
    }

    private async Task<HttpResponseMessage?> AskAsync(
        HttpMethod method, string url, HttpContent body, TimeSpan patience, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(patience);
        using var request = new HttpRequestMessage(method, url) { Content = body };
        try
        {
            return await _http.SendAsync(request, deadline.Token);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
