namespace Sequential.Faults;

internal enum Breach
{
    /// <summary>Acknowledged, and not stored.</summary>
    Lost,
    Doubled,

    /// <summary>Stored under a sender's id, with other content than was sent.</summary>
    Altered,
    RefusedYetStored,
    NeverSent,
    Reordered,
    WrongLook,
    BrokenChain,
    SignalMissing,
    SignalInvented,

    /// <summary>Such as a good submission refused, a bad one accepted, or a 500.</summary>
    WrongAnswer,
    Unverified,
    Unfinished,
}

internal sealed record Violation(Breach Breach, string Detail);
