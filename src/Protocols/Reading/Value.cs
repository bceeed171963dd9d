using System.Globalization;
using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>A value at its place in a protocol. Reading it as what it is not gives null, and notes the problem.</summary>
internal sealed class Value(Node node, Place place, List<Problem> problems)
{
    public Place Place => place;

    public bool IsMapping => node is MappingNode;

    public bool IsList => node is ListNode;

    /// <summary>Whether its key has nothing after it.</summary>
    public bool IsBlank => node is ScalarNode { Text: "" };

    public bool IsEmpty => IsBlank || node is MappingNode { Entries: [] };

    public void Refuse(string message) => problems.Add(place.Problem(message));

    public string? AsText()
    {
        if (node is ScalarNode { Text: not "" } scalar)
        {
            return scalar.Text;
        }

        Refuse(IsBlank ? "A value is required." : "Must be a single value, not a list or a mapping.");
        return null;
    }

    /// <summary>What <paramref name="parse"/> makes of the text. If that is null, <paramref name="fault"/> says why.</summary>
    public T? As<T>(Func<string, T?> parse, string fault)
    {
        if (AsText() is not { } text)
        {
            return default;
        }

        var parsed = parse(text);
        if (parsed is null)
        {
            Refuse($"{Text.Quote(text)} cannot be used. {fault}");
        }

        return parsed;
    }

    /// <summary>The name of a site, a stratum or a column.</summary>
    public string? AsName()
    {
        if (AsText() is not { } text)
        {
            return null;
        }

        if (!Name.TryParse(text, out var name, out var fault))
        {
            Refuse(fault);
        }

        return name?.Spelling;
    }

    public long? AsWholeNumber(long least, long most) => As<long?>(
        text => Number.Parse(text) is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : null,
        Invariant($"Must be a whole number from {least} to {most}, with no separators."));

    public int? AsDays(int least = 0) => (int?)AsWholeNumber(least, ProtocolLimits.Days);

    public DateOnly? AsDate() => As<DateOnly?>(
        text => DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
            && date.Year is >= 1900 and < 2200
            ? date
            : null,
        "Must be a date from 1900 to 2199, written as 2025-08-31.");

    public bool? AsTruth() => As<bool?>(
        text => text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" => true,
            "FALSE" or "NO" => false,
            _ => null,
        },
        "Must be true or false.");

    public T? AsWord<T>()
        where T : struct, Enum => As(Words.Parse<T>, Words.Fault<T>());

    /// <summary>The items of a list, of which there must be one. Any other value is a list of itself.</summary>
    public IReadOnlyList<Value> AsList()
    {
        if (node is not ListNode list)
        {
            return [this];
        }

        if (list.Items.Count == 0)
        {
            Refuse("The list is empty. Give at least one item, or leave the key out.");
        }

        return [.. list.Items.Select(item => new Value(item, place with { Line = item.Line }, problems))];
    }

    /// <summary>The names in a list, none of which may be there twice.</summary>
    public IReadOnlyList<string> AsNames()
    {
        OrderedDictionary<string, string> names = [];
        foreach (var item in AsList())
        {
            if (item.AsName() is { } name && !names.TryAdd(Name.Fold(name), name))
            {
                item.Refuse($"{Text.Quote(name)} is listed twice.");
            }
        }

        return [.. names.Values];
    }

    /// <summary>The entries of a mapping, whatever their keys. A blank has none.</summary>
    public IReadOnlyList<(string Key, Value Value)> AsEntries()
    {
        if (node is MappingNode mapping)
        {
            return [.. mapping.Entries.Select(entry => (entry.Key, new Value(entry.Value, PlaceOf(entry), problems)))];
        }

        if (!IsBlank)
        {
            Refuse("Must be keys with their values, as in {key: value}. A space must follow each colon.");
        }

        return [];
    }

    /// <summary>A mapping that may have only these keys.</summary>
    public Section AsSection(IReadOnlyList<Key> keys) => new(this, keys);

    private Place PlaceOf(MappingEntry entry)
    {
        var key = Text.Quote(entry.Key)[1..^1];
        return new(place.Path.Length == 0 ? key : $"{place.Path}.{key}", entry.Line);
    }
}
