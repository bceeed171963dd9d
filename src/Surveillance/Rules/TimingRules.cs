using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The options of a registration that say when a study looks.</summary>
internal static class TimingRules
{
    /// <summary>A study looks once a cycle if it has several sites to wait for, or says anything about its cycles.</summary>
    public static GateKind GateOf(Registration sent)
    {
        var hasCycles = sent.Sites?.Count >= 2 || sent.Cycle is not null || sent.Deadline is not null;
        return sent.Gate ?? (hasCycles ? GateKind.Cycle : GateKind.Period);
    }

    /// <summary>Whether the rules of the earlier releases would run this study otherwise than it asks.</summary>
    public static bool NeedsThirdRules(Registration sent) =>
        GateOf(sent) == GateKind.Cycle
        || sent.LastDay is not null
        || sent is { Design.Model: Model.Binomial, RiskWindow: not null };

    public static IEnumerable<Problem> Faults(Registration sent)
    {
        if (sent.Deadline is < 0 or > Limits.DeadlineDays)
        {
            yield return new("deadline", $"Must be from 0 to {Limits.DeadlineDays} days.");
        }

        if (sent.Gate == GateKind.Period && (sent.Cycle is not null || sent.Deadline is not null))
        {
            var field = sent.Cycle is not null ? "cycle" : "deadline";
            yield return new(field, "The period gate has no cycles. Leave this out, or give the gate cycle.");
        }
    }
}
