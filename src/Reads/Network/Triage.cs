namespace Sequential.Reads;

/// <summary>Each rule in C#, for studies in hand, and in SQL, for lists of the read model.</summary>
public static class Triage
{
    internal const string NearnessSql = """
        case
            when study -> 'llr' = '0' then 0
            when study -> 'criticalValue' <> 'null'
                then (study -> 'llr')::float8 / greatest((study -> 'criticalValue')::float8, 1e-9)
            when (study #>> '{lastLook,eventsToSignal}')::float8 > (study -> 'expected')::float8
                then (((study -> 'observed')::float8 - (study -> 'expected')::float8)
                    / ((study #>> '{lastLook,eventsToSignal}')::float8 - (study -> 'expected')::float8)) ^ 2
            else 0
        end
        """;

    internal static readonly string AttentionSql = FormattableString.Invariant($$"""
        case
            when status = 'monitoring'
                then case when {{NearnessSql}} >= {{Near}} then {{Attention.Near:D}} else {{Attention.Monitoring:D}} end
            when status = 'completed' then {{Attention.Completed:D}}
            when study ->> 'signal' is null then {{Attention.Closed:D}}
            else case study #>> '{review,status}'
                when 'under-review' then {{Attention.UnderReview:D}}
                when 'confirmed' then {{Attention.Confirmed:D}}
                when 'refuted' then {{Attention.Refuted:D}}
                else {{Attention.Unreviewed:D}}
            end
        end
        """);

    private const double Near = 0.5;

    /// <summary>
    /// The LLR as a share of the critical value. A spending boundary has none, so there it is the excess of events as a share
    /// of the excess that would signal, squared as the LLR roughly is. It orders lists, and decides nothing.
    /// </summary>
    public static double Nearness(this Study study) => study switch
    {
        { Llr: 0 } => 0,
        { CriticalValue: { } critical } => study.Llr / Math.Max(critical, 1e-9),
        { LastLook.EventsToSignal: { } needed } when needed > study.Expected =>
            Math.Pow((study.Observed - (double)study.Expected) / (needed - (double)study.Expected), 2),
        _ => 0,
    };

    public static Attention Needs(this Study study) => study switch
    {
        { Status: StudyStatus.Monitoring } => study.Nearness() >= Near ? Attention.Near : Attention.Monitoring,
        { Status: StudyStatus.Completed } => Attention.Completed,
        { Signal: null } => Attention.Closed,
        { Review.Status: ReviewStatus.UnderReview } => Attention.UnderReview,
        { Review.Status: ReviewStatus.Confirmed } => Attention.Confirmed,
        { Review.Status: ReviewStatus.Refuted } => Attention.Refuted,
        _ => Attention.Unreviewed,
    };
}
