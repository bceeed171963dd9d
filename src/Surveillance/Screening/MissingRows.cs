namespace Sequential.Surveillance;

/// <summary>Warns of rows that still count, although the extraction that restates their period no longer has them.</summary>
internal static class MissingRows
{
    public static void Check(StudyState before, StudyState after, List<CheckedReport> extraction, Concerns concerns)
    {
        // A study that keeps its sites' changes has counted such rows already.
        var hasNone = after.Rules >= Release.Third && after.SiteHistory.TrueForAll(record => record.Gaps == 0);
        if (hasNone || !concerns.Runs(DataCheck.MissingRows))
        {
            return;
        }

        foreach (var site in VanishedRows.InRestatedPeriods(before, extraction).GroupBy(vanished => vanished.Row.Source.Site))
        {
            var ((source, entry), by) = site.First();
            var stratum = source.Stratum is { } name ? $"of stratum {Text.Quote(name.Spelling)}" : "without a stratum";
            var others = site.Count() > 1 ? $", and {Wording.Count(site.Count() - 1, "other")} like it" : "";
            var message = $"This extraction restates period {entry.Period}, but lacks the row {stratum} that it had{others}. "
                + "Such rows still count. If they are zero now, give --whole-extraction.";
            concerns.Warn(DataCheck.MissingRows, by.At("", $"{message}"));
        }
    }
}
