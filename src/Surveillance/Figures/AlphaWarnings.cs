using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>Says where a design or its looks give more false signals than alpha, or leave much of it unused.</summary>
public static class AlphaWarnings
{
    /// <summary>With less than this share of alpha used, spending would have clearly more power.</summary>
    private const double Wasteful = 0.5;

    /// <summary>The pace of fewer looks says too little.</summary>
    private const int FewestLooks = 2;

    /// <summary>Following more looks takes too long.</summary>
    private const int MostLooks = 1_000;

    /// <param name="design">With defaults filled in.</param>
    /// <param name="attainedAlpha">Null if it is not known.</param>
    public static IEnumerable<Warning> Of(StudyDesign design, double? attainedAlpha)
    {
        if (design is { Model: Model.Conditional, History: null })
        {
            yield return new("history", "The history is taken as having ended at a set number of events. If it was a set period, "
                + "as is usual, false signals are likelier than alpha says. Say which: history fixed-period or fixed-count.");
        }

        if (attainedAlpha > design.Alpha * (1 + 1e-9))
        {
            yield return new(
                "alpha", Invariant($"These thresholds have an alpha of {attainedAlpha:G4}, which is above {design.Alpha}."));
        }
    }

    /// <param name="study">As it is listed.</param>
    /// <param name="looksAhead">Given, a running study's coming looks are followed too, which takes a recursion.</param>
    /// <returns>Null if there are none.</returns>
    internal static List<Warning>? Of(Study study, SolveOptions? looksAhead = null)
    {
        Warning?[] ofLooks = [RanOut(study) ?? Wasted(study, looksAhead), Turned(study)];
        List<Warning> warnings = [.. Of(study.Design, study.AttainedAlpha), .. ofLooks.OfType<Warning>()];
        return warnings is [] ? null : warnings;
    }

    /// <summary>
    /// Whether a study that signalled for too few events has since come to have too many, as late claims can do.
    /// </summary>
    public static bool HasTurned(this Study study) =>
        study is { Signal.Direction: Direction.Lower, LastLook.RrLower: not null } && !(study.Rr <= (study.Design.NullRr ?? 1));

    private static Warning? Turned(Study study) => study.HasTurned()
        ? new("direction", "It signalled for fewer events than expected, and now has more. That signal ended its test, "
            + "so an excess is no longer tested for. Review it, and check whether its early reports were incomplete.")
        : null;

    private static Warning? RanOut(Study study) => study is { AlphaRanOutAt: { } size, Signal: null }
        ? new("alpha",
            Invariant($"Looks off the plan had used up its alpha by {size:#,0.##} of its limit of {study.Design.Limit:#,0.##}. ")
            + "From there it takes more events to signal than the design says, so it can miss a real excess. "
            + "For looks that cannot be planned, design with Wald spending.")
        : null;

    private static Warning? Wasted(Study study, SolveOptions? looksAhead)
    {
        var used = AlphaUsed(study, looksAhead);
        if (!(used < Wasteful * study.AttainedAlpha))
        {
            return null;
        }

        var looks = study.Status == StudyStatus.Completed ? "Its looks used" : "At this pace its looks will use about";
        return new("alpha", Invariant($"{looks} {used:G2} of its alpha of {study.Design.Alpha}, since a flat boundary allows ")
            + "for more looks than these. Wald spending would use nearly all of it, and have more power.");
    }

    /// <summary>What a flat boundary's looks have used by its limit, or will use. Null if that is not known.</summary>
    private static double? AlphaUsed(Study study, SolveOptions? looksAhead)
    {
        if (study is not { CriticalValue: not null, LastLook: { } last })
        {
            return null;
        }

        if (study.Status == StudyStatus.Completed)
        {
            return last.AlphaSpent;
        }

        if (study.Status != StudyStatus.Monitoring || last.Number < FewestLooks || looksAhead is null)
        {
            return null;
        }

        var looksInAll = Math.Round(last.Number / study.Progress);
        return looksInAll is >= 1 and <= MostLooks ? AtPace(study, (int)looksInAll, looksAhead) : null;
    }

    private static double AtPace(Study study, int looks, SolveOptions options)
    {
        var solved = new CriticalValue(study.CriticalValue, study.AttainedAlpha, false, null, null);
        var both = solved with { Lower = solved with { Value = study.LowerCriticalValue } };
        return MaxSprt.OnSchedule(study.Design.ToDesign(), both, looks, [], options).CriticalValue.AttainedAlpha;
    }
}
