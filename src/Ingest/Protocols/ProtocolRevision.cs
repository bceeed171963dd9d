using System.Text.Json;

namespace Sequential.Ingest;

/// <summary>A protocol that was sent, held against the one that is registered under its name.</summary>
internal sealed class ProtocolRevision
{
    private readonly ProtocolChanges? _changes;
    private readonly ProtocolRequest _request;

    public ProtocolRevision(StoredProtocol? stored, Season sent, ProtocolRequest request)
    {
        Stored = stored;
        Sent = sent;
        _request = request;
        _changes = stored is null ? null : ProtocolChanges.Between(stored.Season, sent);

        // A version that was cut off has reached some studies and not others, so each may be as either version left it.
        Earlier = [.. new[] { stored?.Applied, stored?.Season }.OfType<Season>().Distinct()];
    }

    public StoredProtocol? Stored { get; }

    public Season Sent { get; }

    /// <summary>The versions that the studies may be in line with now.</summary>
    public IReadOnlyList<Season> Earlier { get; }

    /// <summary>Another order of keys, or an unused row of the baseline, makes a version too, but needs no reason.</summary>
    public bool IsNewVersion => Stored is null
        || Stored.Season.Protocol.Hash != Sent.Protocol.Hash
        || !JsonElement.DeepEquals(BaselineOf(Stored.Season), BaselineOf(Sent));

    /// <summary>The studies of all these versions.</summary>
    public IEnumerable<string> StudyNames =>
        Earlier.Append(Sent).SelectMany(season => season.Studies, (_, study) => study.Name).DistinctBy(Name.Fold);

    /// <summary>What the studies' own logs give as the reason for their amendments.</summary>
    public string Reason =>
        (IsNewVersion ? _request.Reason?.Trim() : null) ?? Stored?.Versions[^1].Reason ?? "The protocol was amended.";

    public string? From => _request.From;

    private bool NeedsAmendment => _changes?.NeedsAmendment == true;

    private List<string> Changes => [.. _changes?.InWords() ?? []];

    /// <summary>A dry run needs no reason, since it is how one learns what has changed.</summary>
    public Refusal? Objection(bool dryRun)
    {
        if (dryRun || !NeedsAmendment || _request.Reason is not null)
        {
            return null;
        }

        var remedy = $"Protocol {Text.Quote(Sent.Protocol.Name)} is registered otherwise. To amend it, give --reason.";
        return new(RefusalKind.Conflict, [.. Changes.Select(change => new Problem("", change)), new("reason", remedy)]);
    }

    public ProtocolContent ToContent() => new(
        Sent.Protocol.Text,
        Sent.Protocol.Hash,
        BaselineOf(Sent),
        [.. Sent.Studies.Select(study => study.Name)],
        Changes,
        _request.Reason?.Trim());

    public RegisteredProtocol Answer(ImportedStudies studies) => new(
        Stored?.Name ?? Sent.Protocol.Name,
        Version: (Stored?.Versions.Count ?? 0) + (IsNewVersion ? 1 : 0),
        Sent.Protocol.Hash,
        Changes,
        NeedsAmendment,
        studies);

    private static JsonElement BaselineOf(Season season) => JsonSerializer.SerializeToElement(season.Baseline, StrictJson.Stored);
}
