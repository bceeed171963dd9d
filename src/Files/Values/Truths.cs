namespace Sequential.Files;

/// <summary>Yes and no, as people and their spreadsheets write them.</summary>
internal static class Truths
{
    public static readonly string[] Yes =
        ["true", "t", "yes", "y", "1", "1.0", "ja", "oui", "si", "sí", "sim", "wahr", "vrai", "x"];
    public static readonly string[] No = ["false", "f", "no", "n", "0", "0.0", "nein", "nee", "non", "não", "falsch", "faux"];

    public static bool? Parse(string text) =>
        Yes.Contains(text, StringComparer.OrdinalIgnoreCase) ? true
            : No.Contains(text, StringComparer.OrdinalIgnoreCase) ? false
            : null;
}
