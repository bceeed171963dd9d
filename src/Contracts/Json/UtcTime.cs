using System.Globalization;

namespace Sequential.Contracts;

/// <summary>ISO 8601 times. One without an offset is UTC, so that no result depends on a machine's time zone.</summary>
public static class UtcTime
{
    /// <summary>What to tell someone whose time could not be read.</summary>
    public static string Fault => "Must be an ISO 8601 date or time, such as 2024-02-15 or 2024-02-15T09:30:00Z.";

    private static readonly string[] Formats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd",
    ];

    /// <summary>Reads a date or a time as the server does. Null if it is neither.</summary>
    public static DateTimeOffset? Parse(string? text) =>
        DateTimeOffset.TryParseExact(
            WithoutNanoseconds(text?.Trim() ?? ""), Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal,
            out var time)
            ? time.ToUniversalTime()
            : null;

    /// <summary>Writes a time as the server does, in UTC.</summary>
    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    // Go and Java write nine decimals, where .NET reads seven.
    private static string WithoutNanoseconds(string text)
    {
        var start = text.IndexOf('.', StringComparison.Ordinal) + 1;
        var digits = text.AsSpan(start).IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length - start;
        return start > 0 && digits > 7 ? text.Remove(start + 7, digits - 7) : text;
    }
}
