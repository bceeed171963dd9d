using System.Diagnostics.CodeAnalysis;

namespace Sequential.Contracts;

/// <summary>What some texts were lately parsed to. Each has one place, which it takes from whatever was there.</summary>
/// <remarks>It needs no lock, since a place holds a text and its value in one reference.</remarks>
internal sealed class Recent<T>(int places)
{
    private readonly Parsed?[] _places = new Parsed?[places];

    public bool TryGet(ReadOnlySpan<char> text, [MaybeNullWhen(false)] out T value)
    {
        if (PlaceOf(text) is { } known && text.SequenceEqual(known.Text))
        {
            value = known.Value;
            return true;
        }

        value = default;
        return false;
    }

    public T Keep(string text, T value) => (PlaceOf(text) = new(text, value)).Value;

    private ref Parsed? PlaceOf(ReadOnlySpan<char> text) =>
        ref _places[(uint)string.GetHashCode(text, StringComparison.Ordinal) % _places.Length];

    private sealed record Parsed(string Text, T Value);
}
