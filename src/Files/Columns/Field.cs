using System.Text.Json;

namespace Sequential.Files;

/// <summary>A column that a kind of file can have.</summary>
/// <param name="name">The JSON name, such as <c>minEvents</c>.</param>
internal sealed class Field(string name)
{
    private static readonly string[] Affixes = ["s", "id", "name", "code", "type", "level", "pct", "percent", "%", "(%)"];

    public string Name => name;

    /// <summary>The header that is documented, such as <c>min_events</c>.</summary>
    public string Header { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    public string Key { get; } = KeyOf(name);

    /// <summary>Whether results would change, unnoticed, if a misspelt header made this an extra column.</summary>
    public bool IsGuarded { get; private init; }

    /// <summary>Whether several columns can be joined to give it.</summary>
    public bool IsJoinable => Name is "study" or "site" or "stratum" or "period" or "title" or "product" or "outcome";

    public bool CountsEvents => Name is "observed" or "cases" or "controls" or "events";

    /// <summary>Whether several columns can be added up to give it.</summary>
    public bool IsAddable =>
        CountsEvents || Name is "expected" or "exposed" or "doses" or "personDays" or "personYears" or "controlExposed";

    /// <summary>Whether its column keeps this meaning when <c>--column</c> also makes a name of it.</summary>
    public bool IsKept => Name is "ratio" or "caseProbability" or "completeness";

    private IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>A field whose near misses are refused, and so are these keys of headers that probably mean it.</summary>
    public static Field Guarded(string name, params string[] synonyms) => new(name) { IsGuarded = true, Synonyms = synonyms };

    public static Field Of(StudyOption option) => new(option.Name) { IsGuarded = option.IsGuarded, Synonyms = option.Synonyms };

    public static Field Of(ReportColumn column) => new(column.Name) { IsGuarded = column.IsGuarded, Synonyms = column.Synonyms };

    /// <summary>What spellings of a header share: <c>Min Events</c>, <c>minEvents</c> and R's <c>min.events</c>.</summary>
    public static string KeyOf(string header) => Surveillance.Name.Fold(
        Text.Printable(string.Concat(header.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-' or '.')))));

    public bool IsNearly(string key) =>
        Synonyms.Contains(key)
        || Array.Exists(Affixes, affix => key == Key + affix)
        || IsWithin(key, Key, Key.Length >= 8 ? 2 : 1, substitutions: Key.Length > 4);

    // Edit distance, where swapping neighbours is one edit. One letter changed in a short word is another word: site, size.
    private static bool IsWithin(ReadOnlySpan<char> typed, ReadOnlySpan<char> meant, int edits, bool substitutions)
    {
        var shared = typed.CommonPrefixLength(meant);
        typed = typed[shared..];
        meant = meant[shared..];
        if (typed.IsEmpty || meant.IsEmpty || edits == 0)
        {
            return typed.Length + meant.Length <= edits;
        }

        var swapped = typed.Length > 1 && meant.Length > 1 && typed[0] == meant[1] && typed[1] == meant[0];
        return IsWithin(typed[1..], meant, edits - 1, substitutions)
            || IsWithin(typed, meant[1..], edits - 1, substitutions)
            || (substitutions && IsWithin(typed[1..], meant[1..], edits - 1, substitutions))
            || (swapped && IsWithin(typed[2..], meant[2..], edits - 1, substitutions));
    }
}
