using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A design with its exact critical value.</summary>
/// <param name="Design">The design, with defaults filled in.</param>
/// <param name="CriticalValue">The LLR that signals; with two tails, in the upper one. Null unless the boundary is flat.</param>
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
    /// <summary>With two tails and a flat boundary: the LLR that signals in the lower one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerCriticalValue { get; init; }

    internal static Solution From(Design design, CriticalValue solved) =>
        new(
            StudyDesign.From(design), solved.Value, solved.AttainedAlpha, solved.Conservative, solved.LiberalValue,
            solved.LiberalAlpha)
        {
            LowerCriticalValue = solved.Lower?.Value,
        };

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
