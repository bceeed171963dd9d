namespace Sequential.Surveillance;

/// <summary>Registers a study whose design has been solved, or edits the description of a registered one.</summary>
public sealed record RegisterStudy(string Study, Registration Registration, Solution Solution) : StudyCommand<Registered>
{
    public override int Level => Registration switch
    {
        _ when TimingRules.NeedsThirdRules(Registration) => Release.Third,
        _ when Basis.Of(Registration).Level == Release.Third => Release.Third,
        { BaselinePpv: not null } => Release.Third,
        { Family: null, NegativeControl: null, RateUnit: null } => Release.First,
        _ => Release.Second,
    };

    public override Registered Answer(StudyState? before, Decided decided) => new(
        decided.Change.State.ToStudy(),
        Created: decided.Change.Events is [StudyRegistered],
        Edited: decided.Change.Events is [StudyDescribed]);
}

/// <summary>Takes in a site's reports, and takes the looks that they make due.</summary>
public sealed record SubmitReports(Submission Submission) : StudyCommand<Submitted>
{
    /// <summary>The time of sending, if what was sent is to be screened for mistakes.</summary>
    public DateTimeOffset? ScreenedAt { get; init; }

    /// <summary>When a server got it. Deadlines that have passed by then release their cycles first.</summary>
    public DateTimeOffset? ReceivedAt { get; init; }

    /// <summary>What its events will name as their submission. Without it, what only repeats is never recorded.</summary>
    public string? RecordedAs { get; init; }

    public override int Level
    {
        get
        {
            if (Submission is { WholeExtraction: true } or { Accepted: not null } || Submission.HasSupplement())
            {
                return Release.Third;
            }

            var hasLaterOption = Submission is { Strict: true } or { Weeks: WeekCalendar.Mmwr };
            return (Submission.Reports ?? []).Select(LevelOf).Append(hasLaterOption ? Release.Second : Release.First).Max();
        }
    }

    public override bool NeedsWholeLog(StudyState state) => !Summary.Suffices(state, Submission);

    public override Submitted Answer(StudyState? before, Decided decided)
    {
        var change = decided.Change;
        var receipt = decided.Receipt with { Status = change.State.Status, Version = change.State.Version };
        return new(receipt, change.Looks.Count(), change.Looks.FirstOrDefault(look => look.Decision == Decision.Signal))
        {
            Changes = before is null ? null : StudyChanges.Of(before, change),
        };
    }

    private static int LevelOf(Report? report) => report is null ? Release.First : ReportColumns.LevelOf(report);
}

/// <summary>A command whose answer is the study as it stands afterwards.</summary>
public abstract record AnalystCommand : StudyCommand<Study>
{
    public override Study Answer(StudyState? before, Decided decided) => decided.Change.State.ToStudy();
}

/// <summary>Stops waiting for sites, up to <paramref name="Period"/>. By default that is the oldest that waits.</summary>
public sealed record ForceLook(string? Period) : AnalystCommand
{
    public override bool NeedsWholeLog(StudyState state) => state.Summary is not null;
}

/// <summary>Releases the cycles whose deadline has passed, if there are any.</summary>
public sealed record PassDeadlines(DateTimeOffset Now) : AnalystCommand
{
    public override int Level => Release.Third;
}

/// <summary>Lets the recent extractions of some sites stand, although they are flagged.</summary>
public sealed record AcceptExtractions(Acceptance Acceptance) : AnalystCommand
{
    public override int Level => Release.Third;
}

public sealed record ReviewSignal(Review Review) : AnalystCommand;

/// <summary>Records what stands beside a study's counts, such as an analyst's chart review.</summary>
public sealed record RecordSupplement(SupplementReceived Sent) : AnalystCommand
{
    public override int Level => Release.Third;

    /// <summary>An analyst's counts have no date, and so replace whatever stands.</summary>
    public static RecordSupplement Of(ReviewedCases review) =>
        new(new SupplementReceived { ReviewedCases = [review with { ExtractedAt = null }] });
}

public sealed record CloseStudy(string? Reason) : AnalystCommand;

/// <summary>A command that puts a mistake right, and answers with the study before and after.</summary>
public abstract record CorrectionCommand : StudyCommand<Corrected>
{
    public override int Level => Release.Second;

    public override bool NeedsWholeLog(StudyState state) => true;

    public override Corrected Answer(StudyState? before, Decided decided)
    {
        ArgumentNullException.ThrowIfNull(before);
        return CorrectionAnswers.Of(before, decided.Change);
    }
}

public sealed record WithdrawReports(Withdrawal Withdrawal) : CorrectionCommand
{
    public override int Level => Withdrawal is { AlsoVersions: null, Confirmation: null } ? Release.Second : Release.Third;
}

public sealed record AmendStudy(Amendment Amendment) : CorrectionCommand
{
    /// <summary>The limit that corrected rates give, if it follows them. Only its protocol can say so.</summary>
    public double? RescaledLimit { get; init; }

    public override int Level =>
        Amendment.LeaveOutSites?.Count > 0 || (Amendment.Limit ?? RescaledLimit) is not null ? Release.Third : Release.Second;
}
