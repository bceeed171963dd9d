using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Sequential.Silo;

/// <summary>Doc comments as Markdown, from an assembly's XML file. ASP.NET Core's own reader skips internal types.</summary>
internal static partial class DocComments
{
    private static readonly ConcurrentDictionary<Assembly, ILookup<string?, XElement>> Members = new();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces { get; }

    public static string? Of(Type type) => Find(type, "T:", "");

    public static string? Of(PropertyInfo property) => Find(property.DeclaringType!, "P:", $".{property.Name}");

    private static string? Find(Type type, string kind, string member)
    {
        var parts = Members.GetOrAdd(type.Assembly, Read)[$"{kind}{type.Namespace}.{type.Name}{member}"]
            .Elements().Where(part => part.Name.LocalName is "summary" or "remarks");
        var text = Spaces.Replace(string.Join(' ', parts.Select(part => string.Concat(part.Nodes().Select(Markdown)))), " ");
        return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
    }

    private static ILookup<string?, XElement> Read(Assembly assembly)
    {
        var file = Path.ChangeExtension(assembly.Location, ".xml");
        var members = File.Exists(file) ? XDocument.Load(file, LoadOptions.PreserveWhitespace).Descendants("member") : [];
        return members.ToLookup(member => member.Attribute("name")?.Value);
    }

    private static string Markdown(XNode node) => node switch
    {
        XElement link when link.Attribute("cref")?.Value is { } target && target.Split('.')[^1] is var name =>
            $"`{(target[0] == 'P' ? JsonNamingPolicy.CamelCase.ConvertName(name) : name)}`",
        XElement code => $"`{code.Value}`",
        XText text => text.Value,
        _ => "",
    };
}
