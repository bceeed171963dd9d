namespace Sequential.Surveillance;

/// <summary>What an analyst can do to a running study.</summary>
public static class AnalystRules
{
    /// <summary>Looks at every held period up to <paramref name="period"/>, which is by default the oldest.</summary>
    public static Outcome<Change> ForceLook(StudyState state, string? period)
    {
        if (state.ClosedReason is not null)
        {
            return IsClosed(state);
        }

        if (state.Uncounted.IsEmpty)
        {
            return Refusal.Conflict("period", "No period is waiting for a site, so there is no look to force.");
        }

        var through = state.Uncounted.Keys.First();
        if (period is not null && !Period.TryParse(period, out through))
        {
            return Refusal.Invalid("period", Period.Fault(period));
        }

        return state.Uncounted.ContainsKey(through)
            ? LookRules.TakeDueLooks(Change.Of(state, new LookForced(through.ToString())), through)
            : Refusal.Conflict(
                "period", $"Period {through} is not held. Held are: {string.Join(", ", state.Uncounted.Keys.Take(12))}.");
    }

    public static Outcome<Change> Review(StudyState state, Review review)
    {
        var note = string.IsNullOrWhiteSpace(review.Note) ? null : review.Note.Trim();
        var study = Text.Quote(state.Registration.Study);
        return state.Signal is null ? Refusal.Conflict("study", $"Study {study} has no signal to review.")
            : Text.Fault(note ?? "", Limits.NoteLength, allowLineBreaks: true) is { } fault ? Refusal.Invalid("note", fault)
            : review with { Note = note } == state.Review ? Change.None(state)
            : Change.Of(state, new SignalReviewed(review.Status, note));
    }

    public static Outcome<Change> Close(StudyState state, string? reason)
    {
        reason = reason?.Trim();
        return string.IsNullOrEmpty(reason) ? Refusal.Invalid("reason", "A reason is required.")
            : Text.Fault(reason, Limits.NoteLength, allowLineBreaks: true) is { } fault ? Refusal.Invalid("reason", fault)
            : state.ClosedReason is null ? Change.Of(state, new StudyClosed(reason))
            : state.ClosedReason == reason ? Change.None(state)
            : IsClosed(state);
    }

    internal static Refusal IsClosed(StudyState state) =>
        Refusal.Conflict(
            "study", $"Study {Text.Quote(state.Registration.Study)} is closed: {Text.Quote(state.ClosedReason ?? "")}.");
}
