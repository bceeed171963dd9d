using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>Puts 5-11 before 12-17, in any locale.</summary>
internal sealed partial class NaturalOrder : IComparer<string?>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        var order = string.CompareOrdinal(Padded(x), Padded(y));
        return order == 0 ? string.CompareOrdinal(x, y) : order;
    }

    private static string Padded(string? name) => Digits().Replace(name ?? "", number => number.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
