namespace Sequential.Reads;

/// <summary>What a study asks of the weekly review, most urgent first. A signal outranks the closing of its study.</summary>
public enum Attention
{
    Unreviewed,
    UnderReview,
    Confirmed,
    Near,
    Monitoring,

    /// <summary>A negative control has signalled. That is bias or chance, and needs no review.</summary>
    ControlSignal,
    Refuted,
    Completed,
    Closed,
}
