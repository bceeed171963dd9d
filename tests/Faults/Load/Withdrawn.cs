namespace Sequential.Faults;

/// <summary>An analyst's withdrawal of one period of a study, and what became of it. Its reason is its id.</summary>
internal sealed class Withdrawn(string study, string period, string reason)
{
    public string Study => study;

    public Withdrawal Withdrawal { get; } = new() { Period = period, Reason = reason };

    /// <summary>Tries that went unanswered. Each may have been stored.</summary>
    public int Doubts { get; set; }

    public bool IsAcknowledged { get; set; }

    public override string ToString() => $"{study}, withdrawal '{reason}'";
}
