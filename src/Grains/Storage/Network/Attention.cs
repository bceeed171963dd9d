namespace Sequential.Grains;

/// <summary>What a study asks of the weekly review, most urgent first. A signal outranks the closing of its study.</summary>
internal enum Attention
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
