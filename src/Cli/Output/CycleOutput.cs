namespace Sequential.Cli;

/// <summary>Says what studies wait for, and which of their sites' extractions are flagged.</summary>
internal static class CycleOutput
{
    private const int LinesShown = 10;

    public static IEnumerable<string?> Notices(Study study) =>
    [
        study.WaitingCycle?.InWords(),
        study.OpenPeriods?.InWords(),
    ];

    /// <summary>A line for each cycle and its missing sites, and one for each flag.</summary>
    public static void PrintForNetwork(IReadOnlyList<Study> studies)
    {
        var waits = studies
            .Select(study => study.WaitingCycle)
            .OfType<WaitingCycle>()
            .GroupBy(cycle => (cycle.End, Sites: string.Join('\n', cycle.Sites)))
            .OrderBy(same => same.Key.End)
            .Select(same => (Studies: Wording.Count(same.Count(), "study", "studies"), Oldest: same.MinBy(cycle => cycle.Since)))
            .Select(wait => $"In {wait.Studies}: {wait.Oldest?.InWords()}");
        Print("Waiting:", [.. waits]);
        Print("Data quality:", DataQuality.Flags(studies.Select(StudyChanges.Of)).ConvertAll(flag => flag.InWords()));
    }

    private static void Print(string heading, List<string> lines)
    {
        if (lines.Count == 0)
        {
            return;
        }

        var more = lines.Count > LinesShown ? $"  ... and {lines.Count - LinesShown:N0} more." : null;
        StudyOutput.Say(["", heading, .. lines.Take(LinesShown).Select(line => $"  {line}"), more]);
    }
}
