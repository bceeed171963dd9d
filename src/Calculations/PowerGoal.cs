using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>What a design is sized for: this power at this relative risk.</summary>
public sealed record PowerGoal(double Rr, double Power)
{
    /// <exception cref="DesignException">No relative risk is given.</exception>
    internal static PowerGoal Of(double? rr, double? power) =>
        new(rr ?? throw new DesignException("rr", "The relative risk to detect is required."), power ?? 0.9);

    /// <summary>The design as it is if it has a limit, and otherwise with the smallest that meets this goal.</summary>
    internal Design Size(StudyDesign design, SolveOptions options) => (design.Limit ?? design.EventLimit) is not null
        ? design.ToDesign()
        : MaxSprt.SampleSize(Start(design), Rr, Power, options).Design;

    /// <summary>The work of <see cref="Size"/>, and of so many solves after it.</summary>
    internal double WorkToSize(StudyDesign design, int solves) => (design.Limit ?? design.EventLimit) is not null
        ? Work.ToSolve(design.ToDesign(), 4 * solves)
        : Work.ToSize(Start(design), this, 4 * solves);

    /// <summary>The design with the shortest limit that its delay and looks allow, for the search to start from.</summary>
    internal static Design Start(StudyDesign design)
    {
        var delay = design.Delay ?? 0;
        var group = design.GroupSizes?.Sum();
        var shortest = Math.Clamp(Math.Max(delay, group ?? 1), 1e-9, Design.MaxLimit);
        try
        {
            return (design with { Limit = design.Model == Model.Binomial ? Math.Ceiling(shortest) : shortest }).ToDesign();
        }
        catch (DesignException refused) when (refused.Field == "limit")
        {
            // The user gave no limit, so the fault lies with what stood in for it.
            throw new DesignException(group > delay ? "groupSizes" : "delay", refused.Reason);
        }
    }
}
