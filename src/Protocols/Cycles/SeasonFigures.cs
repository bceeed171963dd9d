namespace Sequential.Protocols;

/// <summary>All that a season's brief and workbook are made from, whether by a server or without one.</summary>
/// <param name="Protocol">The protocol.</param>
/// <param name="Standing">The cycle, the sites and the new signals.</param>
/// <param name="Studies">Each study with its p-values. One that has signalled has all its figures and its looks too.</param>
/// <param name="Warnings">The repairs of the baseline, and where a design does not hold.</param>
public sealed record SeasonFigures(
    Protocol Protocol, SeasonStanding Standing, IReadOnlyList<Study> Studies, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Who made the latest review of each signal. An offline analysis has no reviews.</summary>
    public IReadOnlyList<Reviewer> Reviewers { get; init; } = [];

    public static SeasonFigures Of(Season season, IReadOnlyList<Study> studies)
    {
        var ofUptake =
            studies.Where(study => study.Signal is not null).Select(study => season.Find(study.Name)?.UptakeWarning(study));
        var ofDesigns =
            studies.SelectMany(study => study.Warnings ?? [], (study, warning) => warning with { Study = study.Name });
        return new(
            season.Protocol,
            SeasonStanding.Of(season.Protocol.Name, studies),
            studies,
            [.. season.Warnings, .. ofUptake.OfType<Warning>(), .. ofDesigns]);
    }
}

/// <summary>Who made a signal's latest review.</summary>
/// <param name="Study">The study's name.</param>
/// <param name="By">The reviewer.</param>
/// <param name="At">When it was recorded.</param>
/// <param name="IsRecent">Whether that was after the look before the study's last.</param>
public sealed record Reviewer(string Study, string By, DateTimeOffset At, bool IsRecent);
