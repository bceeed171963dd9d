namespace Sequential.Files;

/// <summary>Yes and no, as people and their spreadsheets write them.</summary>
internal static class Truths
{
    private static readonly string[] Yes =
        ["true", "t", "yes", "y", "1", "1.0", "ja", "oui", "si", "sí", "sim", "wahr", "vrai", "x"];

    private static readonly string[] No = ["false", "f", "no", "n", "0", "0.0", "nein", "nee", "non", "não", "falsch", "faux"];

    public static bool? Parse(string text) => text switch
    {
        _ when Yes.Contains(text, StringComparer.OrdinalIgnoreCase) => true,
        _ when No.Contains(text, StringComparer.OrdinalIgnoreCase) => false,
        _ => null,
    };
}
