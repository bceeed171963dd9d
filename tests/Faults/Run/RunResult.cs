namespace Sequential.Faults;

/// <summary>Durations are reported, and never decide whether a run passes.</summary>
internal sealed record RunResult(Plan Plan, List<Recovery> Recoveries, List<string> Facts, List<Violation> Violations)
{
    private const int ShownOfEachKind = 5;

    public string ToMarkdown() => string.Join('\n', (string[])
    [
        Recovery.Header,
        .. Recoveries.Select(recovery => recovery.ToRow()),
        "",
        .. Facts.Select(fact => $"- {fact}"),
        "",
        Violations.Count == 0
            ? $"Seed {Plan.Seed} passed."
            : $"Seed {Plan.Seed} FAILED, with {Wording.Count(Violations.Count, "violation")}:",
        .. Violations.GroupBy(violation => violation.Breach)
            .SelectMany(kind => kind.Take(ShownOfEachKind))
            .Select(violation => $"- {violation.Breach}: {violation.Detail}"),
    ]);
}
