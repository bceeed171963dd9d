using System.Text.Json;

namespace Sequential.Contracts;

/// <summary>The one spelling of an enum's values in JSON, URLs, files and flags: <c>limit-reached</c>.</summary>
public static class Words
{
    /// <summary>The word for a value.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => Of<T>.Words[Array.IndexOf(Of<T>.Values, value)];

    /// <summary>Every word of an enum, in order.</summary>
    public static IReadOnlyList<string> All<T>()
        where T : struct, Enum => Of<T>.Words.AsReadOnly();

    /// <summary>The value that a word stands for, in any case. Null if there is none.</summary>
    public static T? Parse<T>(string? word)
        where T : struct, Enum
    {
        var index = Array.FindIndex(Of<T>.Words, known => known.Equals(word?.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? Of<T>.Values[index] : null;
    }

    /// <summary>What to tell someone whose word was not known.</summary>
    public static string Fault<T>()
        where T : struct, Enum => $"Must be one of: {string.Join(", ", Of<T>.Words)}.";

    private static class Of<T>
        where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();
        public static readonly string[] Words = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
    }
}
