namespace Sequential.Reads;

/// <summary>What a study asks of the weekly review, most urgent first. A signal outranks the closing of its study.</summary>
public enum Attention
{
    Unreviewed,
    UnderReview,
    Confirmed,
    Near,
    Monitoring,
    Refuted,
    Completed,
    Closed,
}
