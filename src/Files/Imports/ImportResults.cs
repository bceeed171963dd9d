using System.Text.Json.Serialization;

namespace Sequential.Files;

/// <summary>What an import of reports did or, in a dry run, would do.</summary>
/// <param name="DryRun">Whether nothing was stored.</param>
/// <param name="Studies">Each study in the file, in the file's order.</param>
/// <param name="Skipped">Why each row that was left out was left out.</param>
public sealed record ImportedReports(bool DryRun, IReadOnlyList<StudyReceipt> Studies, IReadOnlyList<Problem> Skipped)
{
    /// <summary>Names the import, by which it can be withdrawn. The same file with the same options has the same id.</summary>
    public string? Id { get; init; }

    public int Added => Studies.Sum(study => study.Added);

    public int Revised => Studies.Sum(study => study.Revised);

    /// <summary>Those of the revised that only grew, as a window elapsed or late events came in.</summary>
    public int Grown => Studies.Sum(study => study.Grown);

    /// <summary>Binomial rows with an empty arm, which tell nothing.</summary>
    public int LeftOut => Studies.Sum(study => study.LeftOut);

    public int Unchanged => Studies.Sum(study => study.Unchanged);

    public int Stale => Studies.Sum(study => study.Stale);

    /// <summary>The number of new signals.</summary>
    public int Signals => Studies.Count(study => study.Signal is not null);

    /// <summary>What was used although it may be a mistake.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What the file holds besides.</summary>
    public PassedOver PassedOver { get; init; } = PassedOver.Nothing;

    /// <summary>The flags for which a cycle stored nothing. Absent if it was not held back.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<QualityFlag>? HeldBack { get; init; }

    /// <summary>What the file was taken to say. Only a dry run gives it.</summary>
    public Understood? Understood { get; init; }

    /// <summary>A sentence on the new sites and one on the new strata, if there are any.</summary>
    public IEnumerable<string> NewNamesInWords() =>
        new[] { NewNames("site", "sites", study => study.NewSites), NewNames("stratum", "strata", study => study.NewStrata) }
            .OfType<string>();

    /// <summary>What the file held that is not counted, or not yet.</summary>
    public IEnumerable<string> NotesInWords() => PassedOver.InWords().Concat(UncountedInWords());

    private IEnumerable<string> UncountedInWords()
    {
        if (LeftOut > 0)
        {
            yield return $"Left out {Wording.Count(LeftOut, "row")} with nobody in one arm, "
                + "since such a set tells nothing of the relative risk.";
        }

        if (Studies.Sum(study => study.Open) is > 0 and var open)
        {
            yield return $"{Wording.Count(open, "report waits", "reports wait")} for the risk and control windows to pass.";
        }

        if (Studies.Sum(study => study.Excluded) is > 0 and var excluded)
        {
            yield return $"{Wording.Count(excluded, "report is", "reports are")} kept but not counted, "
                + "since the site is left out.";
        }
    }

    private string? NewNames(string one, string many, Func<StudyReceipt, IReadOnlyList<string>> names)
    {
        var studies = Studies.Where(study => names(study).Count > 0).ToList();
        var all = studies.SelectMany(names).Distinct().ToList();
        var where = studies is [var only] ? Text.Quote(only.Study) : Wording.Count(studies.Count, "study", "studies");
        return all.Count == 0 ? null : $"New {(all.Count == 1 ? one : many)} in {where}: {Listing.Of(all)}.";
    }
}

/// <summary>One study's part of an import: its <see cref="Receipt"/>, its new looks, and its signal if that is new.</summary>
public sealed record StudyReceipt(
    string Study, int Added, int Revised, int Unchanged, int Stale, int Looks,
    SignalLook? Signal, StudyStatus Status, long Version)
{
    /// <summary>The sites that the study had not heard of before.</summary>
    public IReadOnlyList<string> NewSites { get; init; } = [];

    /// <summary>The strata that the study had not heard of before.</summary>
    public IReadOnlyList<string> NewStrata { get; init; } = [];

    /// <summary>Those of the revised that only grew.</summary>
    public int Grown { get; init; }

    /// <summary>Binomial rows with an empty arm.</summary>
    public int LeftOut { get; init; }

    /// <summary>Reports that wait for their windows.</summary>
    public int Open { get; init; }

    /// <summary>Reports of a site that is left out.</summary>
    public int Excluded { get; init; }

    /// <summary>What the data-quality checks need.</summary>
    internal StudyChanges? Changes { get; init; }

    /// <summary>They are listed with the file's.</summary>
    internal IReadOnlyList<Warning> Warnings { get; init; } = [];

    internal static StudyReceipt Of(string study, Submitted submitted)
    {
        var (receipt, looks, signal) = submitted;
        return new(
            study, receipt.Added, receipt.Revised, receipt.Unchanged, receipt.Stale, looks,
            signal is null ? null : new(signal.Number, signal.Period) { Direction = signal.Direction }, receipt.Status,
            receipt.Version)
        {
            Grown = receipt.Grown,
            LeftOut = receipt.LeftOut,
            Open = receipt.Open,
            Excluded = receipt.Excluded,
            Changes = submitted.Changes,
            NewSites = receipt.NewSites,
            NewStrata = receipt.NewStrata,
        };
    }
}

/// <summary>What an import of studies did or, in a dry run, would do.</summary>
public sealed record ImportedStudies(
    bool DryRun, int Added, int Edited, int Unchanged, IReadOnlyList<Study> Studies, IReadOnlyList<Problem> Skipped)
{
    /// <summary>What was used although it may be a mistake.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What the file holds besides.</summary>
    public PassedOver PassedOver { get; init; } = PassedOver.Nothing;
}

public readonly record struct ImportProgress(string Stage, int Done, int Total)
{
    /// <summary>What the sender of an import is told when it stops while it is storing.</summary>
    public static Problem StoppedAt(int stored, int studies) => new("", FormattableString.Invariant(
        $"The import stopped after storing {stored:N0} of {Wording.Count(studies, "study", "studies")}. ")
        + "Run it again to complete it.");
}
