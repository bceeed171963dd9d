namespace Sequential.Surveillance;

/// <summary>What an analyst can do to a running study.</summary>
internal static class AnalystRules
{
    /// <summary>Looks at every held period or cycle up to <paramref name="period"/>, which is by default the oldest.</summary>
    public static Outcome<Change> ForceLook(StudyState state, string? period)
    {
        if (state.ClosedReason is not null)
        {
            return IsClosed(state);
        }

        if (state.Uncounted.IsEmpty && state.Waiting.IsEmpty)
        {
            var nothing = state.Registration.Gate == GateKind.Cycle ? "No cycle or period" : "No period";
            return Refusal.Conflict("period", $"{nothing} is waiting for a site, so there is no look to force.");
        }

        List<Problem> problems = [];
        var named = CorrectionRules.PeriodOf("period", period, problems);
        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        if (!state.Waiting.IsEmpty && !(named is { } undated && state.Uncounted.ContainsKey(undated)))
        {
            return CycleRules.Release(state, named);
        }

        var through = named ?? state.Uncounted.Keys.First();
        if (!state.Uncounted.ContainsKey(through))
        {
            var held = string.Join(", ", state.Uncounted.Keys.Take(12));
            return Refusal.Conflict("period", $"Period {through} is not held. Held are: {held}.");
        }

        return LookRules.After(state, new LookForced(through.ToString()));
    }

    public static Outcome<Change> Review(StudyState state, Review review)
    {
        if (state.Signal is null)
        {
            return Refusal.Conflict("study", $"Study {Text.Quote(state.Registration.Study)} has no signal to review.");
        }

        var note = string.IsNullOrWhiteSpace(review.Note) ? null : review.Note.Trim();
        if (Text.Fault(note ?? "", Limits.NoteLength, allowLineBreaks: true) is { } fault)
        {
            return Refusal.Invalid("note", fault);
        }

        if (review with { Note = note } == state.Review)
        {
            return Change.None(state);
        }

        return Change.Of(state, new SignalReviewed(review.Status, note));
    }

    public static Outcome<Change> Close(StudyState state, string? reason)
    {
        reason = reason?.Trim() ?? "";
        if (CorrectionRules.ReasonFaults(reason).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        if (state.ClosedReason is null)
        {
            return Change.Of(state, new StudyClosed(reason));
        }

        return state.ClosedReason == reason ? Change.None(state) : IsClosed(state);
    }

    public static Refusal IsClosed(StudyState state) => Refusal.Conflict(
        "study", $"Study {Text.Quote(state.Registration.Study)} is closed: {Text.Quote(state.ClosedReason ?? "")}.");
}
