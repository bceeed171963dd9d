namespace Sequential.Surveillance;

/// <summary>How an analyst puts a mistake right. Each rule needs the state of the whole log.</summary>
public static class CorrectionRules
{
    public static Refusal NotAsShown { get; } = Refusal.Conflict(
        "confirmation", "These are no longer the reports that the dry run showed, so none was withdrawn. Run it again.");

    public static IEnumerable<Problem> ReasonFaults(string? reason)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            yield return new("reason", "A reason is required.");
        }
        else if (Text.Fault(reason.Trim(), Limits.NoteLength, allowLineBreaks: true) is { } fault)
        {
            yield return new("reason", fault);
        }
    }

    internal static Outcome<Change> Withdraw(StudyState state, Withdrawal request)
    {
        var inputs = state.Inputs ?? throw new ArgumentException("A withdrawal needs the whole log.", nameof(state));
        List<Problem> problems = [.. ReasonFaults(request.Reason)];
        var period = PeriodOf("period", request.Period, problems);
        var site = NameOf("site", request.Site, problems);
        var stratum = NameOf("stratum", request.Stratum, problems);
        if (request is { Version: null, Period: null, Site: null, Stratum: null })
        {
            problems.Add(new("version", "Say what to withdraw: give a version, a period, a site or a stratum."));
        }

        if (request is { Version: null, AlsoVersions: not null } || request.AlsoVersions?.Count > Limits.PeriodsPerStudy)
        {
            problems.Add(new("alsoVersions", "Give a version too, and at most 20,000 further ones."));
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var submissions = SubmissionsOf(state, inputs, request);
        if (submissions.IsRefused)
        {
            return submissions.Refusal;
        }

        var selection = new ReportsWithdrawn
        {
            Period = period?.ToString(),
            Site = site?.Spelling,
            Stratum = stratum?.Spelling,
            Count = 0,
            Reason = request.Reason?.Trim() ?? "",
            Replayed = Replayed.NotYet,
        };
        var named = inputs.NamedBy(Within(selection, submissions.Value));
        if (named.Count == 0)
        {
            return Refusal.Conflict("", "No report matches, or those that did are withdrawn already.");
        }

        if (request.Confirmation is { } code && code.Trim() != CorrectionAnswers.ConfirmationOf(named))
        {
            return NotAsShown;
        }

        // The event names only the submissions that lose a report by it.
        var reached = submissions.Value.Intersect(named.Select(report => report.Batch.Submission));
        return Replay.Decide(state, Within(selection, reached) with { Count = named.Count });
    }

    internal static Outcome<Change> Amend(StudyState state, Amendment request, double? rescaledLimit = null)
    {
        var ofSites = request.AddSites?.Count > 0 || request.DropSites?.Count > 0;
        var ofRates = request.BaselineRates?.Count > 0 || rescaledLimit is not null;
        var leavesOut = request.LeaveOutSites?.Count > 0;
        List<Problem> problems = [.. ReasonFaults(request.Reason)];
        if (new[] { ofSites, ofRates, leavesOut, request.Limit is not null }.Count(isGiven => isGiven) != 1)
        {
            problems.Add(new(
                "", "Give sites to add or drop, sites to leave out, baseline rates or a limit. An amendment takes only one."));
        }
        else if (ofRates && request.From is not null)
        {
            problems.Add(new("from", "A baseline rate applies to every period."));
        }
        else if (request is { Limit: not null, From: not null })
        {
            problems.Add(new("from", "A new limit applies from the next look on."));
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        if (leavesOut)
        {
            return SiteRules.LeaveOut(state, request);
        }

        if (request.Limit is { } limit)
        {
            return LimitRules.Amend(state, limit, request.Reason?.Trim() ?? "");
        }

        return ofRates ? AmendRates(state, request, rescaledLimit) : SiteRules.Amend(state, request);
    }

    internal static Period? PeriodOf(string field, string? text, List<Problem> problems)
    {
        if (Period.TryParse(text, out var period))
        {
            return period;
        }

        if (text is not null)
        {
            problems.Add(new(field, Period.Fault(text)));
        }

        return null;
    }

    internal static Name? NameOf(string field, string? text, List<Problem> problems)
    {
        if (!Name.TryParse(text, out var name, out var fault) && text is not null)
        {
            problems.Add(new(field, fault));
        }

        return name;
    }

    /// <summary>The submissions that a request names by their receipts' versions, each by its first event.</summary>
    private static Outcome<List<long>> SubmissionsOf(StudyState state, Inputs inputs, Withdrawal request)
    {
        List<long> submissions = [];
        foreach (var version in request.Version is { } first ? (request.AlsoVersions ?? []).Prepend(first) : [])
        {
            // A receipt's version is that of its last event, which is a look or something that came with the reports.
            var input = inputs.All.FindLast(one =>
                one.Version <= version && one.Fact is not (ExtractionsAccepted or SupplementReceived { SentWith: not null }));
            if (version > state.Version || input is not Batch batch)
            {
                return Refusal.Conflict("version", $"Version {version} is no submission's. The study's audit trail lists them.");
            }

            submissions.Add(batch.Submission);
        }

        return submissions;
    }

    private static ReportsWithdrawn Within(ReportsWithdrawn selection, IEnumerable<long> submissions) =>
        submissions.OrderDescending().ToArray() switch
        {
            [] => selection,
            [var only] => selection with { Version = only },
            [var latest, .. var earlier] => selection with { Version = latest, AlsoVersions = earlier },
        };

    private static Outcome<Change> AmendRates(StudyState state, Amendment request, double? rescaledLimit)
    {
        var sent = request.BaselineRates ?? [];
        if (RegistrationRules.RateFaults(sent, state.Design.Model).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var rates = sent.Select(RegistrationRules.Normalise)
            .Select(rate => ExposureCheck.AsRegistered(rate, sent, state))
            .Where(rate => state.BaselineRates.GetValueOrDefault(Source.Of(null, rate.Stratum)) != rate.Rate)
            .ToList();
        var limit = rescaledLimit == state.Design.Limit ? null : rescaledLimit;
        if (rates.Count == 0 && (sent.Count > 0 || limit is null))
        {
            return Refusal.Conflict("", "The study has these rates already.");
        }

        if (RegistrationRules.RateFaults(state.WithRates(rates).Rates, state.Design.Model).FirstOrDefault() is { } tooMany)
        {
            return Refusal.Invalid([tooMany]);
        }

        var rescaled = limit is { } followed ? LimitRules.Rescale(state, followed) : null;
        if (rescaled?.Refusal is { } noTest)
        {
            return noTest;
        }

        return Replay.Decide(state, new RatesAmended
        {
            BaselineRates = rates,
            Rescaled = rescaled?.Value,
            Reason = request.Reason?.Trim() ?? "",
            Replayed = Replayed.NotYet,
        });
    }
}
