namespace Sequential.Statistics;

/// <summary>How events arise, and what they are compared with.</summary>
public enum Model
{
    /// <summary>Observed events against an expected count that is known without error.</summary>
    Poisson,

    /// <summary>Cases against controls, as in self-controlled and matched studies.</summary>
    Binomial,

    /// <summary>Observed events against an expected count that rests on few historical events (CMaxSPRT).</summary>
    Conditional,
}
