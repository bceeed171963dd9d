using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace Sequential.Protocols;

/// <summary>Reads a protocol's YAML. It opens no path that the protocol names.</summary>
public static class ProtocolFile
{
    private const int DefaultOnsetDays = 42;
    private const int LongestTitle = 200;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>The text of a protocol that was uploaded.</summary>
    public static Outcome<string> TextOf(Stream file)
    {
        // No character takes more than three bytes.
        if (file.Length > 3L * ProtocolLimits.Characters)
        {
            return Refusal.TooLarge(
                "", FormattableString.Invariant($"A protocol can have at most {ProtocolLimits.Characters:N0} characters."));
        }

        try
        {
            using var reader = new StreamReader(file, StrictUtf8, leaveOpen: true);
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            return Refusal.Invalid("", "The protocol is not UTF-8 text. Save it as UTF-8.");
        }
    }

    /// <summary>The protocol, or every problem that was found, each with its line and its key.</summary>
    public static Outcome<Protocol> Read(string text)
    {
        var tree = YamlTree.Parse(text);
        if (tree.IsRefused)
        {
            return tree.Refusal;
        }

        List<Problem> problems = [];
        var top = new Value(tree.Value, new("", tree.Value.Line), problems).AsSection(Keys.OfProtocol);
        var protocol = Read(top, text, HashOf(tree.Value));
        if (problems.Count == 0 && top[Keys.Products] is { } products)
        {
            problems.AddRange(ProtocolRules.Faults(protocol, products.Place));
        }

        return problems.Count > 0 ? Refusal.Invalid([.. problems.OrderBy(problem => problem.Line)]) : protocol;
    }

    /// <summary>Whether a file's name is that of a protocol, and not of a table.</summary>
    public static bool IsNamedAsOne(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    internal static string? ReadTitle(Section section)
    {
        var title = section[Keys.Title]?.AsText();
        if (title is not null && Text.Fault(title, LongestTitle) is { } fault)
        {
            section[Keys.Title]?.Refuse(fault);
        }

        return title;
    }

    private static Protocol Read(Section top, string text, string hash)
    {
        var products = ReadEntries(top[Keys.Products]);
        var productNames = products.ConvertAll(product => product.Name);
        var start = top[Keys.Start]?.AsDate();
        var end = top[Keys.End]?.AsDate();
        var followUntil = top[Keys.FollowUntil]?.AsDate();
        if (end < start)
        {
            top[Keys.End]?.Refuse("The end is before the start.");
        }

        if (followUntil < (end ?? start))
        {
            top[Keys.FollowUntil]?.Refuse("The last day of the studies cannot be before the last day on which a dose counts.");
        }

        return new()
        {
            Name = top[Keys.Name] is { } name && name.AsText() is { } written ? PartOfName(written, name) : "",
            Title = ReadTitle(top),
            Start = start.GetValueOrDefault(),
            End = end,
            FollowUntil = followUntil,
            Period = top[Keys.Period]?.AsWord<ReportingPeriod>() ?? ReportingPeriod.Week,
            Sites = top[Keys.Sites]?.AsNames() ?? [],
            Lag = top[Keys.Lag]?.AsDays() ?? 0,
            OnsetDays = top[Keys.OnsetDays]?.AsDays(least: 2) ?? DefaultOnsetDays,
            Population = PopulationReading.Read(top[Keys.Population]),
            Products = products.ConvertAll(product => ProductReading.Read(product.Name, product.Value, productNames)),
            Outcomes = ReadEntries(top[Keys.Outcomes])
                .ConvertAll(outcome => OutcomeReading.Read(outcome.Name, outcome.Value, productNames)),
            Comparators = ComparatorReading.Read(top[Keys.Comparators]),
            Design = DesignKeys.ReadOfProtocol(top),
            Text = text,
            Hash = hash,
        };
    }

    /// <summary>The products or the outcomes, by their names.</summary>
    private static List<(string Name, Value Value)> ReadEntries(Value? mapping)
    {
        if (mapping is { IsEmpty: true })
        {
            mapping.Refuse("At least one is required.");
        }

        List<(string, Value)> entries = [];
        HashSet<string> seen = [];
        foreach (var (key, value) in mapping?.AsEntries() ?? [])
        {
            var name = PartOfName(key, value);
            if (name.Length > 0 && !seen.Add(Name.Fold(name)))
            {
                value.Refuse($"{Text.Quote(name)} is given already. Names that differ only in case are the same name.");
            }

            entries.Add((name, value));
        }

        return entries;
    }

    private static string PartOfName(string text, Value value)
    {
        if (!Name.TryParse(text, out var name, out var fault))
        {
            value.Refuse(fault);
            return "";
        }

        if (name.Spelling.Contains('/') || name.Spelling is "." or "..")
        {
            value.Refuse($"{Text.Quote(text)} becomes a part of studies' names, so it cannot hold a slash or be only dots.");
        }

        return name.Spelling;
    }

    private static string HashOf(Node root) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ToJson(root).ToJsonString())));

    private static JsonNode ToJson(Node node) => node switch
    {
        MappingNode mapping => new JsonObject(
            mapping.Entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, ToJson(entry.Value)))),
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        _ => JsonValue.Create(((ScalarNode)node).Text),
    };
}
