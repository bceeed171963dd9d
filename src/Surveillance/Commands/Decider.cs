namespace Sequential.Surveillance;

/// <summary>
/// The rule book's one entrance. The server, the offline tool, audits, what-if and corrections all decide here.
/// </summary>
public static class Decider
{
    /// <param name="state">The study, or null if it is not registered.</param>
    /// <param name="command">What it is asked to do.</param>
    public static Outcome<Decided> Decide(StudyState? state, StudyCommand command) => Decide(state, command, past: null);

    /// <param name="state">The study, or null if it is not registered.</param>
    /// <param name="command">What it is asked to do.</param>
    /// <param name="past">In a correction's replay, the looks that are on record already.</param>
    internal static Outcome<Decided> Decide(StudyState? state, StudyCommand command, PastLooks? past)
    {
        if (command is RegisterStudy register)
        {
            return RegistrationRules.Register(state, register).Select(Decided.Of);
        }

        if (state is null)
        {
            return Refusal.NotFound("study", "The study is not registered.");
        }

        return command switch
        {
            SubmitReports submit => SupplementRules.Submit(state, submit),
            ResubmitReports resubmit => SubmissionRules.Resubmit(state, resubmit),
            RestoreReports restore => SubmissionRules.Restore(state, restore, past),
            ForceLook force => AnalystRules.ForceLook(state, force.Period).Select(Decided.Of),
            ReleaseCycle release => CycleRules.Release(state, release).Select(Decided.Of),
            PassDeadlines deadlines => Decided.Of(CycleRules.PassDeadlines(state, deadlines.Now)),
            AcceptExtractions accept => AcceptanceRules.Accept(Change.None(state), accept.Acceptance).Select(Decided.Of),
            ReviewSignal review => AnalystRules.Review(state, review.Review).Select(Decided.Of),
            RecordSupplement supplement => SupplementRules.Record(state, supplement.Sent).Select(Decided.Of),
            CloseStudy close => AnalystRules.Close(state, close.Reason).Select(Decided.Of),
            WithdrawReports withdraw => CorrectionRules.Withdraw(state, withdraw.Withdrawal).Select(Decided.Of),
            AmendStudy amend => CorrectionRules.Amend(state, amend.Amendment, amend.RescaledLimit).Select(Decided.Of),
            RepeatAction { Fact: LimitAmended amended } => Decided.Of(LimitRules.Repeat(state, amended)),
            RepeatAction repeat => Decided.Of(LookRules.After(state, repeat.Fact, past)),
            _ => throw new ArgumentException($"No rule decides {command.GetType().Name}.", nameof(command)),
        };
    }
}
