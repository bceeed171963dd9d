namespace Sequential.Ingest;

/// <summary>What a registered study must be asked, so that it follows a new version of its protocol.</summary>
/// <param name="Description">A registration that edits only its description, if that has changed.</param>
/// <param name="Amendments">The changes of its sites, its rates and its limit.</param>
internal sealed record StudyAmendments(Registration? Description, IReadOnlyList<Amendment> Amendments)
{
    /// <param name="earlier">The study as each version has it that may be in force.</param>
    /// <param name="wanted">The study as the new version has it.</param>
    /// <param name="study">The study as it stands.</param>
    /// <param name="blank">What every amendment says: its reason, and the period from which sites change.</param>
    public static Outcome<StudyAmendments> Between(List<Registration> earlier, Registration wanted, Study study, Amendment blank)
    {
        var changed = StudyOptions.All.Where(option => earlier.Exists(was => option.TextIn(was) != option.TextIn(wanted))).ToList();
        var described = changed.FindAll(option => option.Topic == OptionTopic.Description);
        var isFixed = changed.Except([.. described, RegistrationOptions.Sites, RegistrationOptions.BaselineRates]);
        if (isFixed.Select(Fixed).ToList() is [_, ..] problems)
        {
            return new Refusal(RefusalKind.Conflict, problems);
        }

        List<Amendment> amendments = [];
        if (changed.Contains(RegistrationOptions.Sites) && study.Status != StudyStatus.Closed)
        {
            var dropped = earlier.SelectMany(was => was.Sites ?? []).ExceptBy((wanted.Sites ?? []).Select(Name.Fold), Name.Fold);
            var added = (wanted.Sites ?? []).Where(site => !earlier.TrueForAll(was => Lists(was, site)));
            amendments.Add(blank with { AddSites = [.. added], DropSites = [.. dropped.Where(site => Lists(study.Sites, site))] });
        }

        var rates = changed.Contains(RegistrationOptions.BaselineRates)
            ? wanted.BaselineRates?.Where(rate => !earlier.TrueForAll(was => was.BaselineRates?.Contains(rate) == true)).ToList()
            : null;
        amendments.Add(blank with { From = null, BaselineRates = rates });

        var description = described.Count == 0 ? null : StudyOptions.Collect(described, option => option.ValueIn(wanted));
        return new StudyAmendments(description is null ? null : description with { Design = study.Design }, amendments.FindAll(Asks));
    }

    private static bool Lists(Registration registration, string site) => Lists(registration.Sites ?? [], site);

    private static bool Lists(IEnumerable<string> sites, string site) => sites.Any(other => Name.Fold(other) == Name.Fold(site));

    private static bool Asks(Amendment amendment) => amendment.AddSites?.Count > 0
        || amendment.DropSites?.Count > 0
        || amendment.BaselineRates?.Count > 0;

    private static Problem Fixed(StudyOption option) => new(
        option.Name,
        $"Its {option.Column} was fixed when it was registered, and no amendment can change that. "
        + "Give the outcome or the protocol a new name, to start new studies.");
}
