using System.Text.Json;

namespace Sequential.Faults;

internal enum Route
{
    Http,
    Queue,
}

/// <summary>One content under one id, and all that its sender was told, however often and by whichever route it went.</summary>
internal sealed class Sent(Submission submission, bool isValid = true, bool insists = true)
{
    private readonly Lock _lock = new();

    public Submission Submission => submission;

    public string Study => submission.Study!;

    public string Id => submission.Id!;

    public IEnumerable<Report> Reports => submission.Reports!.OfType<Report>();

    public string Body { get; } = JsonSerializer.Serialize(submission, StrictJson.Stored);

    public bool IsValid => isValid;

    /// <summary>Whether the sender tries again until it has an answer. If not, a doubt stays one for good.</summary>
    public bool Insists => insists;

    public int Tries { get; private set; }

    public int Doubts { get; private set; }

    public bool HasReceipt { get; private set; }

    /// <summary>The receipts that did not say "duplicate".</summary>
    public int FirstReceipts { get; private set; }

    public bool RefusedOverHttp { get; private set; }

    public bool Confirmed { get; private set; }

    /// <summary>Its places in the publisher's order, up to the first that the broker confirmed.</summary>
    public List<long> Places { get; } = [];

    public void Acknowledge(Receipt receipt) =>
        Record(() => (HasReceipt, FirstReceipts) = (true, FirstReceipts + (receipt.Duplicate ? 0 : 1)));

    public void Refuse() => Record(() => RefusedOverHttp = true);

    public void Doubt() => Record(() => Doubts++);

    public void Publish(long place, bool confirmed) => Record(() =>
    {
        if (!Confirmed)
        {
            Places.Add(place);
        }

        Confirmed |= confirmed;
        Doubts += confirmed ? 0 : 1;
    });

    public override string ToString() => $"{Study}, submission {Id}";

    private void Record(Action answer)
    {
        lock (_lock)
        {
            Tries++;
            answer();
        }
    }
}
