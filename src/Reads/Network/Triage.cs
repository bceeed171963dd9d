namespace Sequential.Reads;

/// <summary>Each rule in C#, for studies in hand, and in SQL, for lists of the read model.</summary>
public static class Triage
{
    private const double Near = 0.5;

    /// <summary>Stands in for the threshold of a spending boundary that has ended. Most critical values are about this.</summary>
    private const double UsualCriticalValue = 3;

    private const string NullRrSql = "coalesce((study #>> '{design,nullRr}')::float8, 1)";
    private const string IsBelowSql = $"(study ->> 'rr')::float8 < {NullRrSql}";
    private const string NullCountSql = $"(study -> 'expected')::float8 * {NullRrSql}";

    private const string CriticalValueSql =
        $"coalesce(case when {IsBelowSql} then study ->> 'lowerCriticalValue' end, study ->> 'criticalValue')::float8";

    private const string ThresholdSql =
        $"(study -> 'lastLook' ->> case when {IsBelowSql} then 'lowerEventsToSignal' else 'eventsToSignal' end)::float8";

    // PostgreSQL's greatest passes over a null.
    internal static readonly string NearnessSql = FormattableString.Invariant($"""
        case
            when study -> 'llr' = '0' then 0
            when study -> 'criticalValue' <> 'null' then (study -> 'llr')::float8 / greatest({CriticalValueSql}, 1e-9)
            when status <> 'monitoring' then (study -> 'llr')::float8 / {UsualCriticalValue}
            else greatest(((study -> 'observed')::float8 - {NullCountSql}) / nullif({ThresholdSql} - {NullCountSql}, 0), 0) ^ 2
        end
        """);

    internal static readonly string AttentionSql = FormattableString.Invariant($$"""
        case
            when status = 'monitoring' and study -> 'negativeControl' = 'true' then {{Attention.Monitoring:D}}
            when status = 'monitoring'
                then case when {{NearnessSql}} >= {{Near}} then {{Attention.Near:D}} else {{Attention.Monitoring:D}} end
            when status = 'completed' then {{Attention.Completed:D}}
            when study ->> 'signal' is null then {{Attention.Closed:D}}
            when study #>> '{review,status}' = 'under-review' then {{Attention.UnderReview:D}}
            when study #>> '{review,status}' = 'confirmed' then {{Attention.Confirmed:D}}
            when study #>> '{review,status}' = 'refuted' then {{Attention.Refuted:D}}
            when study -> 'negativeControl' = 'true' then {{Attention.ControlSignal:D}}
            else {{Attention.Unreviewed:D}}
        end
        """);

    /// <summary>
    /// The LLR as a share of the critical value. A spending boundary has none, so there it is the excess or lack of events as a
    /// share of that which would signal, squared as the LLR roughly is. It orders lists, and decides nothing.
    /// </summary>
    public static double Nearness(this Study study)
    {
        if (study.Llr == 0)
        {
            return 0;
        }

        if (study.CriticalValueInForce() is { } critical)
        {
            return study.Llr / Math.Max(critical, 1e-9);
        }

        if (study.Status != StudyStatus.Monitoring)
        {
            return study.Llr / UsualCriticalValue;
        }

        var nullCount = (double)study.Expected * (study.Design.NullRr ?? 1);
        var threshold = study.IsBelowNull() ? study.LastLook?.LowerEventsToSignal : study.LastLook?.EventsToSignal;
        if (threshold is not { } count || count == nullCount)
        {
            return 0;
        }

        var share = (study.Observed - nullCount) / (count - nullCount);
        return Math.Pow(Math.Max(share, 0), 2);
    }

    public static Attention Needs(this Study study) => study switch
    {
        { Status: StudyStatus.Monitoring, NegativeControl: true } => Attention.Monitoring,
        { Status: StudyStatus.Monitoring } => study.Nearness() >= Near ? Attention.Near : Attention.Monitoring,
        { Status: StudyStatus.Completed } => Attention.Completed,
        { Signal: null } => Attention.Closed,
        { Review.Status: ReviewStatus.UnderReview } => Attention.UnderReview,
        { Review.Status: ReviewStatus.Confirmed } => Attention.Confirmed,
        { Review.Status: ReviewStatus.Refuted } => Attention.Refuted,
        { NegativeControl: true } => Attention.ControlSignal,
        _ => Attention.Unreviewed,
    };
}
