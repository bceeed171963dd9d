using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>Checks the protocols' logs in an export: their chains, and that each study which they applied is there.</summary>
/// <remarks>
/// A protocol is not expanded again. Each study's own log holds the design that it was given, and is checked by itself.
/// </remarks>
internal sealed class ProtocolCheck
{
    private readonly OrderedDictionary<Name, Log> _logs = [];

    public int Count => _logs.Count;

    /// <summary>The last event of each protocol that had no fault.</summary>
    public IEnumerable<ProtocolHead> Heads => _logs.Values.Where(log => !log.Failed).Select(log => log.Links[^1]);

    /// <summary>Whether any version of any protocol so far has this study.</summary>
    public bool Names(Name study) => _logs.Values.Any(log => log.Named.Contains(study));

    public bool Has(Name protocol) => _logs.ContainsKey(protocol);

    /// <returns>The protocol's first fault, if this event is that.</returns>
    public string? Check(JsonElement json)
    {
        var next = ProtocolEvent.Read(json);
        var name = Name.Parse(next.Protocol);
        _logs.TryAdd(name, new());
        var log = _logs[name];
        if (log.Failed)
        {
            return null;
        }

        if (Fault(log.Last, next, json) is { } fault)
        {
            log.Failed = true;
            return $"Protocol {Text.Quote(next.Protocol)}, event {next.Number}: {fault}";
        }

        log.Add(next);
        return null;
    }

    /// <summary>What is wrong once the whole export has been read.</summary>
    /// <param name="studies">The studies that it holds.</param>
    /// <param name="kept">Events of protocols that it must hold.</param>
    public IEnumerable<string> FinalFaults(HashSet<Name> studies, IEnumerable<ProtocolHead> kept)
    {
        foreach (var (protocol, log) in _logs)
        {
            if (log.Applied.FirstOrDefault(study => !studies.Contains(study)) is { } missing)
            {
                yield return $"Protocol {Text.Quote(protocol.Spelling)} registered study {Text.Quote(missing.Spelling)}, "
                    + "which is not in this history.";
            }
        }

        foreach (var head in kept.Where(head => _logs.GetValueOrDefault(Name.Parse(head.Protocol))?.Links.Contains(head) != true))
        {
            yield return $"The history of protocol {Text.Quote(head.Protocol)} was rewritten or shortened: "
                + $"it lacks event {head.Number} of what was kept.";
        }
    }

    private static string? Fault(ProtocolEvent? last, ProtocolEvent next, JsonElement json)
    {
        if (ProtocolEvent.HashOf(json) != next.Hash)
        {
            return "It does not match its hash.";
        }

        if (next.Number != (last?.Number ?? 0) + 1 || next.PreviousHash != last?.Hash)
        {
            return "It does not follow the event before it.";
        }

        if (next.At < last?.At)
        {
            return "Its time is before that of the event before it.";
        }

        var hasNothingToApply = next.Content is null && last?.Content is null;
        return hasNothingToApply || next.Type != ProtocolEvent.TypeAfter(last, next.Content)
            ? $"An event of the type '{next.Type.Word()}' does not belong here."
            : null;
    }

    private sealed class Log
    {
        public ProtocolEvent? Last { get; private set; }

        public bool Failed { get; set; }

        public List<ProtocolHead> Links { get; } = [];

        public HashSet<Name> Named { get; } = [];

        public HashSet<Name> Applied { get; } = [];

        public void Add(ProtocolEvent next)
        {
            Named.UnionWith(StudiesOf(next));
            if (next.Type == ProtocolEventType.Applied)
            {
                Applied.UnionWith(StudiesOf(Last));
            }

            Links.Add(new(next.Protocol, next.Number, next.Hash));
            Last = next;
        }

        private static IEnumerable<Name> StudiesOf(ProtocolEvent? version) =>
            (version?.Content?.Studies ?? []).Select(Name.Parse);
    }
}

/// <summary>A point in a protocol's chain. Kept outside the server, it pins all of the history up to it.</summary>
public sealed record ProtocolHead(string Protocol, int Number, string Hash);
