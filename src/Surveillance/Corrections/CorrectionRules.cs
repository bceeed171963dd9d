namespace Sequential.Surveillance;

/// <summary>How an analyst puts a mistake right. Each rule needs the state of the whole log.</summary>
public static class CorrectionRules
{
    private const int ReportsListed = 100;

    public static Outcome<Change> Withdraw(StudyState state, Withdrawal request)
    {
        var inputs = state.Inputs ?? throw new ArgumentException("A withdrawal needs the whole log.", nameof(state));
        List<Problem> problems = [.. ReasonFaults(request.Reason)];
        var period = PeriodOf("period", request.Period, problems);
        var (site, stratum) = (NameOf("site", request.Site, problems), NameOf("stratum", request.Stratum, problems));
        if (request is { Version: null, Period: null, Site: null, Stratum: null })
        {
            problems.Add(new("version", "Say what to withdraw: give a version, a period, a site or a stratum."));
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        // A receipt's version is that of its last look.
        var submission = request.Version <= state.Version
            ? inputs.All.FindLast(input => input.Version <= request.Version) as Batch
            : null;
        var withdrawal = new ReportsWithdrawn
        {
            Version = submission?.Submission,
            Period = period?.ToString(),
            Site = site?.Spelling,
            Stratum = stratum?.Spelling,
            Count = 0,
            Reason = request.Reason?.Trim() ?? "",
            Replayed = Replayed.NotYet,
        };
        var named = inputs.NamedBy(withdrawal);
        if (request.Version is { } version && submission is null)
        {
            return Refusal.Conflict("version", $"Version {version} is no submission's. The study's audit trail lists them.");
        }

        return named.Count == 0
            ? Refusal.Conflict("", "No report matches, or those that did are withdrawn already.")
            : Replay.Decide(state, withdrawal with { Count = named.Count }).Select(change => Answered(state, change, new()
            {
                Withdrawn = named.Count,
                Reports =
                [
                    .. from one in named.Take(ReportsListed)
                       from report in one.Arrival.Entry.ToReport(one.Arrival.Source, state.Design.Ratio).AsSent()
                       select new WithdrawnReport(one.Batch.Version, report),
                ],
                Warnings = submission is null ? [] : [.. UnknownRepeats(inputs, submission)],
            }));
    }

    public static Outcome<Change> Amend(StudyState state, Amendment request)
    {
        var (ofSites, ofRates) = (request.AddSites?.Count > 0 || request.DropSites?.Count > 0, request.BaselineRates?.Count > 0);
        List<Problem> problems = [.. ReasonFaults(request.Reason)];
        if (ofSites == ofRates || (ofRates && request.From is not null))
        {
            problems.Add(ofSites == ofRates
                ? new("", "Give sites to add or drop, or else baseline rates. One amendment changes one of the two.")
                : new("from", "A baseline rate applies to every period."));
        }

        var change = problems.Count > 0 ? Refusal.Invalid(problems)
            : ofRates ? AmendRates(state, request)
            : AmendSites(state, request);
        return change.Select(made => Answered(state, made, new()));
    }

    public static IEnumerable<Problem> ReasonFaults(string? reason) =>
        (string.IsNullOrWhiteSpace(reason)
            ? "A reason is required."
            : Text.Fault(reason.Trim(), Limits.NoteLength, allowLineBreaks: true))
            is { } fault ? [new("reason", fault)] : [];

    /// <summary>The answer to a correction, once <paramref name="change"/> has the time and the caller of its commit.</summary>
    public static Corrected Answer(Change change, bool dryRun) => change.Remarks.Corrected is { } answer
        ? answer with { DryRun = dryRun, After = answer.After with { Corrections = change.State.Corrections } }
        : throw new ArgumentException("No correction made this change.", nameof(change));

    private static Outcome<Change> AmendRates(StudyState state, Amendment request)
    {
        var sent = request.BaselineRates ?? [];
        if (RegistrationRules.RateFaults(sent, state.Design.Model).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var rates = sent.Select(RegistrationRules.Normalise)
            .Where(rate => state.BaselineRates.GetValueOrDefault(Source.Of(null, rate.Stratum)) != rate.Rate).ToList();
        return rates.Count == 0 ? Refusal.Conflict("", "The study has these rates already.")
            : RegistrationRules.RateFaults(state.WithRates(rates).Rates, state.Design.Model).FirstOrDefault() is { } many
                ? Refusal.Invalid([many])
            : Replay.Decide(
                state,
                new RatesAmended { BaselineRates = rates, Reason = request.Reason?.Trim() ?? "", Replayed = Replayed.NotYet });
    }

    private static Outcome<Change> AmendSites(StudyState state, Amendment request)
    {
        List<Problem> problems = [];
        var start = PeriodOf("from", request.From, problems);
        var (added, dropped) = (Names("addSites", request.AddSites), Names("dropSites", request.DropSites));
        problems.AddRange(dropped.Except(state.ListedSites)
            .Select(site => new Problem("dropSites", $"{Text.Quote(site.Spelling)} is not listed.")));
        problems.AddRange(
            added.Intersect(dropped).Select(site => new Problem("addSites", $"{Text.Quote(site.Spelling)} is dropped too.")));
        if (start is { Kind: var kind } && state.PeriodKind is { } kept && kind != kept)
        {
            problems.Add(new("from", $"'{start}' is a {kind.Word()}, but this study's periods are {kept.Word()}s."));
        }

        if (state.ListedSites.IsEmpty || state.ListedSites.Union(added).Count() > Limits.ListedSites)
        {
            problems.Insert(0, new("addSites", state.ListedSites.IsEmpty
                ? "This study lists no sites. It takes reports from any, and waits for none."
                : $"A study can list at most {Limits.ListedSites} sites."));
        }

        var amended = new SitesAmended(
            Changing(added, awaited: true), Changing(dropped, awaited: false), request.Reason?.Trim() ?? "", start?.ToString());
        return state.ClosedReason is not null ? AnalystRules.IsClosed(state)
            : problems.Count > 0 ? Refusal.Invalid(problems)
            : amended is { Added: [], Dropped: [] } ? Refusal.Conflict("", "The study's sites are so already.")
            : LookRules.TakeDueLooks(Change.Of(state, amended));

        List<Name> Names(string field, IReadOnlyList<string?>? sites) =>
            [.. (sites ?? []).Take(Limits.ListedSites + 1)
                .Select(site => NameOf(field, site ?? "", problems)).OfType<Name>().Distinct()];

        List<string> Changing(List<Name> sites, bool awaited) =>
        [
            .. from site in sites
               let last = state.Waits.FindLast(wait => wait.Site.Equals(site))
               where last is null ? awaited != state.ListedSites.Contains(site) : (last.IsAwaited, last.From) != (awaited, start)
               select state.Sites.TryGetValue(site, out var known) ? known.Spelling : site.Spelling,
        ];
    }

    private static Change Answered(StudyState before, Change change, Withdrawing withdrawing)
    {
        var replayed = (change.Events[0] as HistoryCorrected)?.Replayed;
        var answer = new Corrected(
            DryRun: true, change.State.Corrections[^1].Summary, withdrawing.Withdrawn, withdrawing.Reports, WithLooks(before),
            WithLooks(change.State), replayed?.Retracts ?? false,
            replayed?.Raises ?? (before.Signal is null && change.State.Signal is not null),
            withdrawing.Warnings);
        return change with { Remarks = new() { Corrected = answer } };

        static Study WithLooks(StudyState state) =>
            state.ToStudy() with { Looks = state.Inputs?.Looks.ConvertAll(taken => taken.Look) };
    }

    private static IEnumerable<Warning> UnknownRepeats(Inputs inputs, Batch submission) =>
        from later in inputs.All.OfType<Batch>().Where(sent => sent.Version > submission.Version && sent.HasUnknownRepeats)
            .Take(1)
        select new Warning(
            DataCheck.Withdrawn.Word(),
            $"The submission of version {later.Version} repeated reports, and the log does not say which. "
            + "If any withdrawn report was rightly sent again, send it once more.");

    private static Period? PeriodOf(string field, string? text, List<Problem> problems)
    {
        var known = Period.TryParse(text, out var period);
        problems.AddRange(known || text is null ? [] : [new(field, Period.Fault(text))]);
        return known ? period : null;
    }

    private static Name? NameOf(string field, string? text, List<Problem> problems)
    {
        var known = Name.TryParse(text, out var name, out var fault);
        problems.AddRange(known || text is null ? [] : [new(field, fault ?? "")]);
        return name;
    }

    private sealed record Withdrawing
    {
        public int Withdrawn { get; init; }

        public IReadOnlyList<WithdrawnReport> Reports { get; init; } = [];

        public IReadOnlyList<Warning> Warnings { get; init; } = [];
    }
}
