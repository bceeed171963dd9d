namespace Sequential.Files;

/// <summary>A file's headers or sheets, inside a message.</summary>
public static class Listing
{
    private const int Shown = 20;

    public static string Of(IEnumerable<string> names) =>
        string.Join(", ", names.Take(Shown + 1).Select((name, index) => index < Shown ? Text.Quote(name) : "…"));
}
