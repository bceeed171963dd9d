using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Sequential.Surveillance;

/// <summary>The name of a study, site or stratum: trimmed, NFC-normalised, and equal to its spellings in any case.</summary>
public sealed class Name : IEquatable<Name>
{
    public const int MaxLength = 128;

    /// <summary>The stream in which Marten notes failed appends. It lies among the studies' streams, but is no study.</summary>
    public const string ReservedKey = "mt_tombstone";

    private readonly int _hashCode;

    private Name(string spelling)
    {
        Spelling = spelling;

        // Most names are their own key, and then share one string.
        var folded = Fold(spelling);
        Key = folded == spelling ? spelling : folded;
        _hashCode = Key.GetHashCode(StringComparison.Ordinal);
    }

    public string Spelling { get; }

    /// <summary>What all spellings share. It keys streams and grains, so it is part of the stored format.</summary>
    public string Key { get; }

    public static bool TryParse(string? text, [NotNullWhen(true)] out Name? name, [NotNullWhen(false)] out string? fault)
    {
        name = null;
        text = text?.Trim();
        if (string.IsNullOrEmpty(text))
        {
            fault = "A name is required.";
            return false;
        }

        // The length that counts is the composed one, but only printable text can be composed.
        if (!Ascii.IsValid(text) && Text.Fault(text, 4 * MaxLength) is null)
        {
            text = text.Normalize(NormalizationForm.FormC);
        }

        fault = Text.Fault(text, MaxLength);
        name = fault is null ? new(text) : null;
        return fault is null;
    }

    /// <summary>Reads a study's name, which must also work as a segment of a URL.</summary>
    public static Outcome<Name> OfStudy(string? text)
    {
        if (!TryParse(text, out var name, out var fault))
        {
            return Refusal.Invalid("study", fault);
        }

        if (name.Spelling is "." or "..")
        {
            return Refusal.Invalid("study", "A study cannot be named '.' or '..', which no URL can hold.");
        }

        if (name.Key == ReservedKey)
        {
            return Refusal.Invalid("study", $"A study cannot be named '{ReservedKey}', which the event store uses.");
        }

        return name;
    }

    /// <summary>Reads a name that was checked before it was stored.</summary>
    public static Name Parse(string text) =>
        TryParse(text, out var name, out var fault) ? name : throw new FormatException(fault);

    /// <summary>Removes case, and the no-break spaces that pasted text brings. Going through upper case joins σ with ς.</summary>
    public static string Fold(string text) =>
        text.ToUpperInvariant().ToLowerInvariant().Replace('\u00A0', ' ').Replace('\u202F', ' ')
            .Normalize(NormalizationForm.FormC);

    public bool Equals(Name? other) => Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Name);

    public override int GetHashCode() => _hashCode;

    public override string ToString() => Spelling;
}
