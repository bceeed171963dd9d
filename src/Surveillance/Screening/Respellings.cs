using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>
/// Finds a known site or stratum under a new name. Its reports would be added to the old ones, not replace them.
/// </summary>
internal sealed class Respellings(StudyState before, Submission submission, List<CheckedReport> reports, Concerns concerns)
{
    private readonly List<CheckedReport> _ofNewSources =
        reports.FindAll(report => !before.Received.Sources.ContainsKey(report.Source));
    private bool _found;

    public void Check(List<Name> newSites, List<Name> newStrata)
    {
        Check("site", before.Sites, newSites, source => source.Site, report => report.Site);
        Check("stratum", before.Strata, newStrata, source => source.Stratum, report => report.Stratum);
        if (!_found && before.Received.Sources.Count > 0)
        {
            CheckCounts();
        }
    }

    private static string Describe(Source source) => source switch
    {
        ({ } site, { } stratum) => $"site {Text.Quote(site.Spelling)}, stratum {Text.Quote(stratum.Spelling)}",
        ({ } site, null) => $"site {Text.Quote(site.Spelling)}",
        (null, { } stratum) => $"stratum {Text.Quote(stratum.Spelling)}",
        _ => "the reports without a site or stratum",
    };

    private void Check(
        string field, ImmutableHashSet<Name> known, List<Name> added, Func<Source, Name?> of, Func<Report, string?> sent)
    {
        if (added.Count == 0 || known.Count + added.Count < 2)
        {
            return;
        }

        var alike = new Lookalikes(known.Concat(added));
        var byName = _ofNewSources.ToLookup(report => of(report.Source));
        var named = new Lazy<HashSet<Name?>>(Named);
        foreach (var name in added)
        {
            if (alike.Of(name) is not var (other, bySpreadsheet)
                || (!known.Contains(other) && string.CompareOrdinal(other.Key, name.Key) > 0))
            {
                continue;
            }

            _found = true;
            var now = Text.Quote(name.Spelling);
            var then = Text.Quote(other.Spelling);

            // A sender who uses both names in one submission may mean both.
            if (bySpreadsheet && !named.Value.Contains(other))
            {
                foreach (var report in byName[name])
                {
                    concerns.Refuse(DataCheck.Spelling, report.At(
                        field,
                        $"{now} looks like the study's {then} as a spreadsheet saves it, and would count twice. Write {then}."));
                }
            }
            else if (byName[name].FirstOrDefault() is { } first)
            {
                concerns.Warn(
                    DataCheck.Spelling, first.At(field, $"{now} looks like {then}, but is counted as another {field}."));
            }
        }

        HashSet<Name?> Named() =>
            [.. (submission.Reports ?? []).Select(sent).Distinct()
                .Select(text => Name.TryParse(text, out var name, out _) ? name : null)];
    }

    /// <summary>Whatever the names, new sources that only repeat what known ones have sent are those sources.</summary>
    private void CheckCounts()
    {
        var periods = _ofNewSources.Select(report => report.Entry.Period).ToHashSet();
        var known = before.Received.Sources
            .SelectMany(source => source.Value.Entries, (source, entry) => (Source: source.Key, Entry: entry))
            .Where(one => periods.Contains(one.Entry.Period))
            .ToLookup(one => (one.Entry.Period, one.Entry.Counts), one => one.Source);
        var heard = known.Select(same => same.Key.Period).ToHashSet();
        var again = _ofNewSources.FindAll(report => heard.Contains(report.Entry.Period));
        if (again.TrueForAll(report => known.Contains(KeyOf(report)))
            && again.DistinctBy(report => report.Entry.Counts).Count() > 1)
        {
            var first = again[0];
            var old = known[KeyOf(again[0])].First();
            concerns.Warn(DataCheck.Spelling, first.At(
                "",
                $"The counts of {Describe(first.Source)} repeat those of {Describe(old)}. If it was renamed, they count twice."));
        }

        static (Period, Counts) KeyOf(CheckedReport report) => (report.Entry.Period, report.Entry.Counts);
    }
}
