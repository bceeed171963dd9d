using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>Builds the tree of one YAML document from the parser's events, within <see cref="ProtocolLimits"/>.</summary>
internal sealed class YamlTree
{
    private const string MergeKey = "<<";

    private readonly Scanner _scanner;
    private readonly Parser _parser;
    private readonly Dictionary<AnchorName, Node> _anchors = [];
    private int _aliases;
    private int _values;

    private YamlTree(string text)
    {
        _scanner = new(new StringReader(text));
        _parser = new(_scanner);
    }

    public static Outcome<Node> Parse(string text)
    {
        if (text.Length > ProtocolLimits.Characters)
        {
            return Refusal.TooLarge("", Invariant(
                $"A protocol can have at most {ProtocolLimits.Characters:N0} characters. Move long lists of codes into files."));
        }

        var tree = new YamlTree(text.TrimStart('\uFEFF'));
        try
        {
            return tree.ReadDocument();
        }
        catch (RefusedException refused)
        {
            return Refusal.Invalid([new("", refused.Message) { Line = refused.Line }]);
        }
        catch (YamlException wrong)
        {
            // Some faults, such as a tab, come without their place.
            return NotYaml(wrong.Start.Index > 0 ? wrong.Start.Line : tree._scanner.CurrentPosition.Line, wrong.Message);
        }
        catch (InvalidOperationException)
        {
            // The scanner throws this, with no place, for some brackets that are never closed.
            return NotYaml(tree._parser.Current?.End.Line ?? 1, "A bracket or a quote near here is never closed.");
        }
    }

    private static Refusal NotYaml(long line, string cause)
    {
        var message = $"This is not valid YAML. {Text.Printable(cause)} Indent with spaces, and put quotes around "
            + "a value that holds a colon or begins with a sign such as * or >.";
        return Refusal.Invalid([new("", message) { Line = line }]);
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            throw new RefusedException(1, "The protocol is empty.");
        }

        var root = ReadNode(depth: 0);
        _parser.Consume<DocumentEnd>();
        if (_parser.Accept<DocumentStart>(out var second))
        {
            throw new RefusedException(second.Start.Line, "A second document begins here. A file holds one protocol.");
        }

        return root;
    }

    private Node ReadNode(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Repeat(alias, depth);
        }

        var start = _parser.Consume<NodeEvent>();
        var line = start.Start.Line;
        Count(line, values: 1, depth);
        if (!start.Tag.IsEmpty && start.Tag.Value != "tag:yaml.org,2002:str")
        {
            throw new RefusedException(
                line, "A value that begins with ! is a tag, which a protocol does not use. Put it in quotes.");
        }

        Node node = start switch
        {
            Scalar scalar => new ScalarNode(line, scalar.Value.Trim()),
            SequenceStart => ReadList(line, depth),
            _ => ReadMapping(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = node;
        }

        return node;
    }

    // An anchor is known only once its value has ended, so no value can hold itself.
    private Node Repeat(AnchorAlias alias, int depth)
    {
        var line = alias.Start.Line;
        if (!_anchors.TryGetValue(alias.Value, out var node))
        {
            throw new RefusedException(
                line, $"{Text.Quote($"*{alias.Value}")} names no anchor above it. If it is text, put it in quotes.");
        }

        if (++_aliases > ProtocolLimits.Aliases)
        {
            throw new RefusedException(line, Invariant($"A protocol can have at most {ProtocolLimits.Aliases:N0} aliases."));
        }

        Count(line, node.Size, depth + node.Depth);
        return node;
    }

    private void Count(long line, int values, int depth)
    {
        if (depth > ProtocolLimits.Nesting)
        {
            throw new RefusedException(line, $"Lists and mappings can be nested at most {ProtocolLimits.Nesting} deep.");
        }

        _values += values;
        if (_values > ProtocolLimits.Values)
        {
            throw new RefusedException(line, Invariant(
                $"A protocol can have at most {ProtocolLimits.Values:N0} values, counting all that its aliases repeat."));
        }
    }

    private ListNode ReadList(long line, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new(line, items);
    }

    private MappingNode ReadMapping(long line, int depth)
    {
        OrderedDictionary<string, MappingEntry> entries = [];
        List<MappingEntry> merged = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var entry = ReadEntry(depth + 1);
            if (entry.Key == MergeKey)
            {
                merged.AddRange(EntriesToMerge(entry));
            }
            else if (!entries.TryAdd(entry.Key, entry))
            {
                throw new RefusedException(
                    entry.Line, Invariant($"{Text.Quote(entry.Key)} is given already, on line {entries[entry.Key].Line}."));
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new(line, [.. entries.Values]);
    }

    private MappingEntry ReadEntry(int depth)
    {
        var key = ReadNode(depth);
        return key is ScalarNode scalar
            ? new(scalar.Line, scalar.Text, ReadNode(depth))
            : throw new RefusedException(key.Line, "A key must be text, not a list or a mapping.");
    }

    private static IEnumerable<MappingEntry> EntriesToMerge(MappingEntry merge)
    {
        var sources = merge.Value is ListNode list ? list.Items : [merge.Value];
        return sources.All(source => source is MappingNode)
            ? sources.Cast<MappingNode>().SelectMany(source => source.Entries)
            : throw new RefusedException(merge.Line, $"'{MergeKey}' takes the alias of a mapping, or a list of them.");
    }

    private sealed class RefusedException(long line, string message) : Exception(message)
    {
        public long Line => line;
    }
}
