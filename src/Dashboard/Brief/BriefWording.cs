namespace Sequential.Dashboard;

/// <summary>The sentences with which a brief begins.</summary>
internal static class BriefWording
{
    private const int MostNamed = 6;

    /// <summary>The one line for a reader who reads no other.</summary>
    public static string Verdict(Brief brief)
    {
        var standing = brief.Standing;
        var fresh = brief.Signals.Count(signal => signal.IsNew);
        var earlier = brief.Signals.Count - fresh;
        var ofControls = NewOfControls(brief).Count();
        string?[] sentences =
        [
            standing.IsClosed ? "The season is closed." : null,
            fresh > 0 ? $"{Wording.Count(fresh, "new signal")}." : null,
            ofControls > 0 ? $"{Wording.Count(ofControls, "new signal")} in negative controls." : null,
            fresh + ofControls == 0 && !standing.IsClosed ? "No new signal." : null,
            earlier > 0 ? $"{Wording.Count(earlier, "earlier signal is", "earlier signals are")} open or confirmed." : null,
            standing.Flags.Count > 0
                ? $"Flagged: {Some(standing.Flags.Select(flag => flag.Site ?? "the data").Distinct())}."
                : null,
            standing.Sites.Any(site => site.IsMissing)
                ? $"Missing: {Some(standing.Sites.Where(site => site.IsMissing).Select(site => site.Site))}."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Doses(Brief brief)
    {
        var products = brief.Protocol.Products.Select(product => DosesOf(brief, product)).OfType<string>();
        return string.Join("; ", products.DefaultIfEmpty("The reports do not give them"));
    }

    /// <summary>What changed since the last cycle, each with its label.</summary>
    public static IEnumerable<(string Label, string Change)> Changes(Brief brief)
    {
        var signals = brief.Studies.Where(brief.IsNew)
            .Select(study => study.Study.NegativeControl ? $"{NameOf(study)}, a negative control" : NameOf(study));
        var reviews =
            from reviewer in brief.Figures.Reviewers
            let study = brief.Find(reviewer.Study)
            where reviewer.IsRecent && study?.Study.Review is not null
            select $"{NameOf(study)}: {study.Study.Review?.Status.Word().Replace('-', ' ')}, by {reviewer.By}";

        // A flag's own words give counts.
        var flags =
            brief.Standing.Flags.Select(flag => brief.Mask.IsOn ? $"{flag.Site} is flagged" : flag.InWords().TrimEnd('.'));
        return
        [
            ("New signals", OrNone(signals)),
            ("Reviews", OrNone(reviews)),
            ("Data quality", OrNone(flags.Distinct(), "No site is flagged")),
            ("New events", NewEvents(brief)),
        ];
    }

    public static string NameOf(BriefStudy study) =>
        $"{study.Place.Outcome.Label} after {study.Place.Exposure} ({study.Place.Comparator.Name})";

    private static IEnumerable<BriefStudy> NewOfControls(Brief brief) =>
        brief.Studies.Where(study => study.Study.NegativeControl && brief.IsNew(study));

    private static string? DosesOf(Brief brief, ProtocolProduct product)
    {
        var numbered = product.Doses.OfType<int>().Select(dose => (Dose: dose, Count: brief.DosesOf(product, dose)))
            .Where(one => one.Count is not null)
            .ToList();
        if ((brief.DosesOf(product, null) ?? (numbered.Count > 0 ? numbered.Sum(one => one.Count) : null)) is not { } all)
        {
            return null;
        }

        var showsParts = numbered.Count > 0 && !numbered.Exists(one => brief.Mask.Hides((long?)one.Count))
            && !brief.Mask.HidesPart((long?)numbered.Sum(one => one.Count), (long)all);
        var parts = numbered.Select(one => $"dose {one.Dose}: {Display.Whole((long?)one.Count)}");
        return $"{product.Label} {brief.Mask.Show((long)all)}{(showsParts ? $" ({string.Join(", ", parts)})" : "")}";
    }

    private static string NewEvents(Brief brief)
    {
        var added = brief.Distinct(brief.Lead).Where(study => !study.Study.NegativeControl)
            .Select(study => study.EventsAddedIn(brief.Standing.Cycle))
            .OfType<(long OfNewPeriods, long Late)>()
            .ToList();
        if (added.Count == 0 || brief.Standing.Cycle is null)
        {
            return "Not known until a cycle of dated extractions has been tested.";
        }

        var late = added.Sum(one => one.Late);
        var earlier = late < 0
            ? $"{brief.Mask.Show(-late)} fewer in earlier periods"
            : $"{brief.Mask.Show(late)} from late records of earlier periods";
        return $"{brief.Mask.Show(added.Sum(one => one.OfNewPeriods))} in new periods, and {earlier}, in the table below.";
    }

    private static string OrNone(IEnumerable<string> items, string none = "None") => $"{Some(items.DefaultIfEmpty(none), "; ")}.";

    private static string Some(IEnumerable<string> items, string separator = ", ")
    {
        var all = items.ToList();
        return string.Join(separator, all.Take(MostNamed)) + (all.Count > MostNamed ? $" and {all.Count - MostNamed} more" : "");
    }
}
