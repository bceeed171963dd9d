using System.Text.RegularExpressions;

namespace Sequential.Dashboard;

/// <summary>Names as a person lists them: apart by commas, semicolons or line breaks.</summary>
internal static partial class NameList
{
    public const string Help = "Separate them by commas or lines. Put a name that has a comma in \"double quotes\".";

    [GeneratedRegex("""\s*"(?<name>[^"\n]*)"|(?<name>[^,;\n]+)""")]
    private static partial Regex Item { get; }

    public static string[] Parse(string? text) =>
        [.. Item.Matches(text ?? "").Select(item => item.Groups["name"].Value.Trim()).Where(name => name.Length > 0)];
}
