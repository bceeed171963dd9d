namespace Sequential.Protocols;

/// <summary>A key whose value differs between two versions of a protocol. A side that lacks the key is null.</summary>
public sealed record KeyChange(string Key, string? Was, string? Now);

/// <summary>An option of a study, by its JSON name, that two versions of a protocol give different values.</summary>
public sealed record StudyChange(string Study, string Option, string? Was, string? Now);

/// <summary>How a protocol differs from the version that is registered.</summary>
/// <param name="Keys">The keys that differ, apart from those of new products and outcomes.</param>
/// <param name="Added">The studies that are new.</param>
/// <param name="Removed">The studies that it no longer has.</param>
/// <param name="Changed">What would change in the other studies, whether by a key or by the baseline.</param>
public sealed record ProtocolChanges(
    IReadOnlyList<KeyChange> Keys, IReadOnlyList<string> Added, IReadOnlyList<string> Removed, IReadOnlyList<StudyChange> Changed)
{
    private const int LongestValueShown = 60;

    /// <summary>Whether anything differs besides added products and outcomes. That takes an amendment, with its reason.</summary>
    public bool NeedsAmendment => Keys.Count + Removed.Count + Changed.Count > 0;

    public static ProtocolChanges Between(Season stored, Season sent) => new(
        [.. KeysBetween(stored.Protocol, sent.Protocol)],
        [.. sent.Studies.Select(study => study.Name).Where(study => stored.Find(study) is null)],
        [.. stored.Studies.Select(study => study.Name).Where(study => sent.Find(study) is null)],
        [
            .. from study in sent.Studies
               let before = stored.Find(study.Name)
               where before is not null
               from option in StudyOptions.All
               let change = new StudyChange(
                   study.Name, option.Name, option.TextIn(before.Registration), option.TextIn(study.Registration))
               where change.Was != change.Now
               select change,
        ]);

    /// <summary>
    /// A line for each key, for the studies added and removed, and for each option that changes in some studies.
    /// </summary>
    public IEnumerable<string> InWords()
    {
        foreach (var key in Keys)
        {
            yield return $"{key.Key} was {Show(key.Was)}, and is now {Show(key.Now)}.";
        }

        if (Added.Count > 0)
        {
            yield return $"It adds {Wording.Count(Added.Count, "study", "studies")}: {Listing.Of(Added)}.";
        }

        if (Removed.Count > 0)
        {
            yield return $"It no longer has {Wording.Count(Removed.Count, "study", "studies")}: {Listing.Of(Removed)}.";
        }

        foreach (var same in Changed.GroupBy(change => change.Option))
        {
            var first = same.First();
            var studies = Wording.Count(same.Count(), "study", "studies");
            yield return $"It changes {StudyOptions.Find(same.Key)?.Column} in {studies}: "
                + $"in {Text.Quote(first.Study)}, from {Show(first.Was)} to {Show(first.Now)}.";
        }
    }

    private static string Show(string? value) => value switch
    {
        null => "absent",
        { Length: > LongestValueShown } => Text.Quote($"{value[..LongestValueShown]}…"),
        _ => Text.Quote(value),
    };

    private static IEnumerable<KeyChange> KeysBetween(Protocol stored, Protocol sent)
    {
        var before = Flatten(stored, stored);
        var after = Flatten(sent, stored);
        return after.Keys.Union(before.Keys)
            .Select(key => new KeyChange(key, before.GetValueOrDefault(key), after.GetValueOrDefault(key)))
            .Where(change => change.Was != change.Now);
    }

    /// <summary>Each value by its path, without the products and outcomes that <paramref name="known"/> lacks.</summary>
    private static OrderedDictionary<string, string> Flatten(Protocol protocol, Protocol known)
    {
        // The comparators' order says which one leads.
        OrderedDictionary<string, string> values = new()
        {
            [Protocols.Keys.Comparators.Name] = string.Join(", ", protocol.Comparators.Select(comparator => comparator.Name)),
        };
        var added = protocol.Products.ExceptBy(known.Products.Select(product => product.Name), product => product.Name)
            .Select(product => product.Place.Path)
            .Concat(protocol.Outcomes.ExceptBy(known.Outcomes.Select(outcome => outcome.Name), outcome => outcome.Name)
                .Select(outcome => outcome.Place.Path))
            .ToHashSet();
        Add("", YamlTree.Parse(protocol.Text).Value);
        return values;

        void Add(string path, Node? node)
        {
            if (added.Contains(path) || node is null or ScalarNode { Text: "" })
            {
                return;
            }

            if (node is not MappingNode mapping)
            {
                values[path] = InOneLine(node);
                return;
            }

            foreach (var entry in mapping.Entries)
            {
                Add(path.Length == 0 ? entry.Key : $"{path}.{entry.Key}", entry.Value);
            }
        }
    }

    private static string InOneLine(Node node) => node switch
    {
        ListNode list => $"[{string.Join(", ", list.Items.Select(InOneLine))}]",
        MappingNode mapping =>
            $"{{{string.Join(", ", mapping.Entries.Select(entry => $"{entry.Key}: {InOneLine(entry.Value)}"))}}}",
        _ => ((ScalarNode)node).Text,
    };
}
