namespace Sequential.Surveillance;

/// <summary>A study with two tails has one LLR, which must be set against the threshold of the tail that it lies in.</summary>
public static class TailInForce
{
    /// <summary>Whether it has fewer events so far than its null hypothesis expects.</summary>
    public static bool IsBelowNull(this Study study) => study.Rr < (study.Design.NullRr ?? 1);

    /// <summary>The critical value that its present LLR would have to reach. Null where thresholds vary by look.</summary>
    public static double? CriticalValueInForce(this Study study) =>
        study.IsBelowNull() ? study.LowerCriticalValue ?? study.CriticalValue : study.CriticalValue;
}
