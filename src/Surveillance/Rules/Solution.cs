using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A design with its exact critical value.</summary>
/// <param name="Design">The design, with defaults filled in.</param>
/// <param name="CriticalValue">The LLR that signals. Null for a spending boundary, whose thresholds are set look by look.</param>
/// <param name="AttainedAlpha">The exact chance of a false signal.</param>
/// <param name="Conservative">Whether alpha jumps over its target, so that the attained alpha is below it.</param>
/// <param name="LiberalCriticalValue">The value on the other side of that jump.</param>
/// <param name="LiberalAlpha">The alpha on the other side of that jump.</param>
public sealed record Solution(
    StudyDesign Design,
    double? CriticalValue,
    double AttainedAlpha,
    bool Conservative,
    double? LiberalCriticalValue,
    double? LiberalAlpha)
{
    internal static Solution From(Design design, CriticalValue solved) =>
        new(
            StudyDesign.From(design), solved.Value, solved.AttainedAlpha, solved.Conservative, solved.LiberalValue,
            solved.LiberalAlpha);

    /// <summary>Solves here and now. A server asks the shared grain instead.</summary>
    public static Outcome<Solution> Solve(Design design, SolveOptions options)
    {
        try
        {
            return From(design, MaxSprt.CriticalValue(design, options));
        }
        catch (DesignException refused)
        {
            return Refusal.Invalid(refused.Field, refused.Reason);
        }
    }
}
