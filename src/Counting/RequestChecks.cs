using static System.FormattableString;

namespace Sequential.Counting;

/// <summary>What is refused, or warned of, before any patient is read.</summary>
internal static class RequestChecks
{
    /// <summary>
    /// About twenty years. A later extraction is a slip of the pen, and would write a row for every week since.
    /// </summary>
    private const int MostDaysAfterStart = 7_305;

    public static IEnumerable<Problem> Faults(CountRequest request)
    {
        var protocol = request.Protocol;
        if (!Name.TryParse(request.Site, out var site, out var fault))
        {
            yield return new("--site", fault);
        }
        else if (protocol.Sites.Count > 0 && !protocol.Sites.Any(listed => Name.Fold(listed) == site.Key))
        {
            yield return new("--site", $"The protocol's sites are {string.Join(", ", protocol.Sites.Select(Text.Quote))}.");
        }

        if (Math.Abs(request.ExtractedAt.DayNumber - protocol.Start.DayNumber) > MostDaysAfterStart)
        {
            yield return new(
                "--extracted-at", Invariant($"It is more than 20 years from the protocol's start, {protocol.Start:O}."));
        }

        if (request.Memory < CountRequest.LeastMemory)
        {
            yield return new("--memory", Invariant($"It must be at least {CountRequest.LeastMemory >> 20}MiB."));
        }

        if (request.Reviews is { } reviews && !File.Exists(reviews))
        {
            yield return new("--reviews", $"There is no file {Text.Quote(reviews)}.");
        }

        if (FaultOfFolders(request) is { } ofFolders)
        {
            yield return ofFolders;
        }
    }

    /// <summary>What the protocol lacks for counting tables of this layout.</summary>
    public static IEnumerable<Problem> Faults(Protocol protocol, Layout layout, ReportedPeriods reported)
    {
        if (layout.IsCaseList)
        {
            yield break;
        }

        var coded = protocol.Products.Select(product => (product.Codes, product.Place))
            .Concat(protocol.Outcomes.Select(outcome => (outcome.Codes, outcome.Place)))
            .Concat(protocol.Historical is { After: { } after } earlier ? [(after, earlier.Place)] : []);
        foreach (var (set, place) in coded.Where(one => one.Codes.Codes.Listed.Count == 0))
        {
            if (set.Concepts.Count == 0)
            {
                yield return place.Problem("To count from patient tables, give its codes.");
            }
            else if (!layout.HasConcepts)
            {
                yield return place.Problem($"Only OMOP has concepts, and these tables are {layout.Title}. Give its codes too.");
            }
        }

        foreach (var outcome in protocol.Outcomes.Where(outcome => outcome.CleanWindow is null))
        {
            yield return outcome.Place.Problem("To count from patient tables, give its clean_window: a number of days, or ever.");
        }

        if (protocol.Historical is { Ranges: [.., var last] } historical && last.To > reported.LastDay)
        {
            yield return historical.Place.Problem(
                Invariant($"The baseline runs to {last.To:O}, but the last day reported is {reported.LastDay:O}."));
        }
    }

    public static IEnumerable<string> Warnings(Protocol protocol, ReportedPeriods reported)
    {
        if (reported.Periods.Count == 0)
        {
            yield return "No period of the season is whole yet, so there are no reports. The baseline is counted all the same.";
        }

        var selfControlled = protocol.Studies.Where(study => study.Comparator.Kind == ComparatorKind.Self).ToList();
        if (selfControlled.Exists(study => study.ControlWindow?.First < 0))
        {
            yield return "A control window lies before the dose. People put off a dose after an illness, "
                + "so that window has too few events, and the relative risk is overstated.";
        }

        if (selfControlled.Count > 0 && protocol.Lag == 0)
        {
            yield return "The protocol has control windows but no lag. Late records are missing from the later window, "
                + "which biases the relative risk.";
        }
    }

    private static Problem? FaultOfFolders(CountRequest request)
    {
        if (request.Private.Length == 0 || request.Out?.Length == 0)
        {
            return new(request.Private.Length == 0 ? "--private" : "--out", "Name a folder.");
        }

        var kept = RealPath(request.Private);
        var sent = request.Out is null ? null : RealPath(request.Out);
        var data = request.Data is PatientFolder { Path.Length: > 0 } folder ? RealPath(folder.Path) : null;
        if (IsWithin(kept, sent))
        {
            return new("--private", "It must be outside --out, since all that is in --out leaves the site.");
        }

        if (IsWithin(data, sent))
        {
            return new("--out", "It must not hold the patients' tables, since all that is in it leaves the site.");
        }

        if (request.Reviews is { Length: > 0 } reviews && IsWithin(RealPath(reviews), sent))
        {
            return new("--reviews", "The list of cases must be outside --out, since all that is in --out leaves the site.");
        }

        return IsWithin(data, kept) && IsWithin(kept, data)
            ? new("--private", "It must not be the folder of the tables, since its files could overwrite them.")
            : null;
    }

    // Windows and macOS ignore case. Elsewhere, doing so refuses only names that are too alike anyway.
    private static bool IsWithin(string? inner, string? outer) =>
        inner is not null && outer is not null && inner.StartsWith(outer, StringComparison.OrdinalIgnoreCase);

    /// <summary>With every link followed, and a separator at its end.</summary>
    private static string RealPath(string path)
    {
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (folder.LinkTarget is not null && folder.ResolveLinkTarget(returnFinalTarget: true) is { } target)
        {
            return RealPath(target.FullName);
        }

        return folder.Parent is { } parent
            ? $"{RealPath(parent.FullName)}{folder.Name}{Path.DirectorySeparatorChar}"
            : folder.FullName;
    }
}
