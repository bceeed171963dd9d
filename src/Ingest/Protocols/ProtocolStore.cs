using System.Collections.Concurrent;
using System.Text.Json;

namespace Sequential.Ingest;

/// <summary>A registered protocol.</summary>
/// <param name="Season">Its latest version, expanded.</param>
/// <param name="Versions">Every version, oldest first.</param>
/// <param name="Last">The end of its log.</param>
public sealed record StoredProtocol(Season Season, IReadOnlyList<ProtocolVersion> Versions, ProtocolEvent Last)
{
    public string Name => Last.Protocol;

    /// <summary>Whether every study has been brought in line with the latest version.</summary>
    public bool IsApplied => Last.Type == ProtocolEventType.Applied;

    /// <summary>The latest version that was applied in full. Null if none was.</summary>
    internal Season? Applied { get; init; }

    public ProtocolSummary ToSummary() =>
        new(Name, Season.Protocol.Title, Versions.Count, Season.Protocol.Hash, Season.Studies.Count, IsApplied);

    public ProtocolView ToView() => new(
        Name, Versions.Count, Season.Protocol.Hash, IsApplied, Season.Protocol.Text, Season.Baseline, Versions,
        [.. Season.Studies.Select(study => study.Name)]);
}

/// <summary>Finds registered protocols. It asks the database each time, and expands one only when it has changed.</summary>
public sealed class ProtocolStore(ProtocolLog log)
{
    private const int MostRemembered = 32;

    private readonly ConcurrentDictionary<string, StoredProtocol> _remembered = [];

    public async Task<Outcome<StoredProtocol>> FindAsync(string protocol, CancellationToken cancellation)
    {
        if (!Name.TryParse(protocol, out var name, out var fault))
        {
            return Refusal.Invalid("protocol", fault);
        }

        if (await log.HeadAsync(name.Key, cancellation) is not { } head)
        {
            return Refusal.UnknownProtocol(name.Spelling);
        }

        if (_remembered.TryGetValue(name.Key, out var known) && known.Last.Hash == head)
        {
            return known;
        }

        var read = await ReadAsync(name, cancellation);
        if (!read.IsRefused)
        {
            Remember(name, read.Value);
        }

        return read;
    }

    /// <summary>In name order.</summary>
    public async Task<Outcome<List<StoredProtocol>>> ListAsync(CancellationToken cancellation)
    {
        List<StoredProtocol> all = [];
        foreach (var key in await log.KeysAsync(cancellation))
        {
            var found = await FindAsync(key, cancellation);
            if (found.IsRefused)
            {
                return found.Refusal;
            }

            all.Add(found.Value);
        }

        return all;
    }

    private static Outcome<Season> Expand(ProtocolContent content) =>
        Season.Of(content.Text, content.Baseline.Deserialize<SeasonBaseline>(SequentialJson.Options) ?? SeasonBaseline.None);

    private static Refusal Unreadable(Name protocol, string cause) => new(
        RefusalKind.Unreadable,
        [new("protocol", $"The stored protocol {Text.Quote(protocol.Spelling)} cannot be read: {cause}")]);

    private void Remember(Name name, StoredProtocol protocol)
    {
        if (_remembered.Count >= MostRemembered)
        {
            _remembered.Clear();
        }

        _remembered[name.Key] = protocol;
    }

    private async Task<Outcome<StoredProtocol>> ReadAsync(Name name, CancellationToken cancellation)
    {
        List<ProtocolVersion> versions = [];
        ProtocolEvent? last = null;
        ProtocolContent? latest = null;
        ProtocolContent? applied = null;
        await foreach (var next in log.ReadAsync(name.Key, cancellation))
        {
            last = next;
            if (next.Content is { } content)
            {
                latest = content;
                versions.Add(new(versions.Count + 1, content.TextHash, next.At, next.By, content.Reason, content.Changes));
            }
            else
            {
                applied = latest;
            }
        }

        if (last is null || latest is null)
        {
            return Unreadable(name, "it has no version.");
        }

        var season = Expand(latest);
        if (season.IsRefused)
        {
            return Unreadable(name, $"{season.Refusal}");
        }

        var earlier = applied is null || ReferenceEquals(applied, latest) ? null : Expand(applied).Value;
        return new StoredProtocol(season.Value, versions, last) { Applied = last.Content is null ? season.Value : earlier };
    }
}
