using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>An amendment of a study's limit, and where the study stood then.</summary>
public sealed record LimitChange(double Limit, int AfterLook, decimal AtSize);

/// <summary>The two ways in which a limit changes: from now on, or from the start because its rates were wrong.</summary>
internal static class LimitRules
{
    /// <summary>What was spent stays spent, and the rest of alpha is spread over the rest of the new limit.</summary>
    public static Outcome<Change> Amend(StudyState state, double limit, string reason)
    {
        if (state.ClosedReason is not null)
        {
            return AnalystRules.IsClosed(state);
        }

        if (!state.IsTesting)
        {
            return Refusal.Conflict("limit", "The test has ended, so its limit can no longer change.");
        }

        if (limit == state.Design.Limit)
        {
            return Refusal.Conflict("limit", "The study has this limit already.");
        }

        if (Fault(state, limit) is { } fault)
        {
            return fault;
        }

        return Change.Of(state, new LimitAmended(limit, Planned: state.Registration.Design.Limit.GetValueOrDefault(), reason));
    }

    public static StudyState Apply(StudyState state, LimitAmended amended) => state with
    {
        Design = state.Design.WithAmendedLimit(amended.Limit),
        Tests = new(state.Tests.Resolve().WithLimit(amended.Limit)),
        LimitChanges = state.LimitChanges.Add(new(amended.Limit, state.LastLook?.Number ?? 0, state.Counted.Total.SampleSize)),
        Corrections = state.Corrections.Add(CorrectionWording.Of(amended, state.Version + 1)),
    };

    /// <summary>The amendment as a twin repeats it: in proportion, if the twin began with another limit.</summary>
    /// <remarks>Nothing happens if the twin has ended, or has passed that limit.</remarks>
    public static Change Repeat(StudyState twin, LimitAmended amended)
    {
        var planned = twin.Registration.Design.Limit.GetValueOrDefault();
        var limit = planned == amended.Planned ? amended.Limit : Scaled(twin, amended.Limit, planned / amended.Planned);
        return twin.IsTesting && Fault(twin, limit) is null
            ? Change.Of(twin, amended with { Limit = limit, Planned = planned })
            : Change.None(twin);
    }

    /// <summary>The design with which the study would have begun, had its limit in force been <paramref name="limit"/>.</summary>
    public static Outcome<RescaledDesign> Rescale(StudyState state, double limit)
    {
        var registered = state.Registration.Design;
        var was = registered.Limit.GetValueOrDefault();
        var planned = state.LimitChanges.IsEmpty ? limit : Scaled(state, was, limit / state.Design.Limit);
        var table = registered.SpendingTable?.Select(point => point with { Size = point.Size / was * planned });
        var design = (registered with { Limit = planned, SpendingTable = table?.ToList() }).Resolve();
        var solution = design.IsRefused ? design.Refusal : Solution.Solve(design.Value, new() { SingleThreaded = true });
        return solution.Select(solved => new RescaledDesign(limit, solved.Design, solved.AttainedAlpha)
        {
            CriticalValue = solved.CriticalValue,
            LowerCriticalValue = solved.LowerCriticalValue,
        });
    }

    /// <summary>A binomial limit counts events. Any other keeps twelve digits, so that rounding errors do not show.</summary>
    private static double Scaled(StudyState state, double limit, double factor) =>
        state.Design.Model == Model.Binomial
            ? Math.Round(limit * factor)
            : double.Parse((limit * factor).ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Refusal? Fault(StudyState state, double limit)
    {
        try
        {
            state.Tests.Resolve().WithLimit(limit);
            return null;
        }
        catch (DesignException refused)
        {
            return Refusal.Invalid("limit", refused.Reason);
        }
    }
}
