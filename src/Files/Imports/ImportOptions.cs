using System.Text.Json.Serialization;

namespace Sequential.Files;

public sealed record ImportOptions
{
    public ReadOptions Read { get; init; } = new();

    public bool DryRun { get; init; }

    /// <summary>The studies are thrown away if the file is refused, so each is stored as it is checked, in one pass.</summary>
    public bool StoresAsItChecks { get; init; }

    /// <summary>Import the good rows and list the others. Without it, one bad row refuses the file.</summary>
    public bool SkipInvalid { get; init; }

    /// <summary>Refuse the file if it would get a warning.</summary>
    public bool Strict { get; init; }

    /// <summary>
    /// Reports only: store nothing if that would have a flagged extraction tested, and say which flags held it back.
    /// </summary>
    public bool HoldFlagged { get; init; }

    /// <summary>Reports only: adds to each study's submission what was sent beside the reports.</summary>
    [JsonIgnore]
    public Func<Submission, Submission>? Complete { get; init; }

    /// <summary>Reports only: the sites whose extractions stand although they are flagged.</summary>
    public Acceptance? Accepted { get; init; }

    /// <summary>Reports only: the study of a file that has no study column.</summary>
    public string? Study { get; init; }

    /// <summary>Reports only: the extraction time of rows that give none.</summary>
    public DateTimeOffset? ExtractedAt { get; init; }

    /// <summary>
    /// Reports only: the caller's sites. A row of any other refuses the file, even with <see cref="SkipInvalid"/>.
    /// </summary>
    public SiteLimit? Sites { get; init; }

    /// <summary>Reports only: what the list of imports shows as the file's name.</summary>
    public string? FileName { get; init; }

    public IProgress<ImportProgress>? Progress { get; init; }

    /// <summary>A name that a sender gave its file, made fit to store and to show.</summary>
    public static string? ShownName(string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : Text.Printable(name[..Math.Min(name.Length, Limits.IdLength)]);
}
