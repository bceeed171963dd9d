using System.Globalization;

namespace Sequential.Statistics;

/// <summary>A design, or a question about one, is refused.</summary>
public sealed class DesignException : ArgumentException
{
    /// <summary>Refuses <paramref name="field"/> for <paramref name="reason"/>.</summary>
    public DesignException(string field, string reason)
        : base(reason, field)
    {
        Field = field;
        Reason = reason;
    }

    /// <summary>The camelCase name of the value at fault, such as <c>minEvents</c>.</summary>
    public string Field { get; }

    /// <summary>What is wrong, in plain sentences for the user.</summary>
    public string Reason { get; }

    /// <summary>Where alpha cannot be reached: the largest alpha that any critical value gives.</summary>
    public double? LargestAlpha { get; internal init; }

    /// <summary>Where alpha cannot be reached: the smallest limit that works, rounded up; null if none does.</summary>
    public double? SmallestLimit { get; internal init; }

    internal static DesignException Of(string field, string format, params object[] values) =>
        new(field, string.Format(CultureInfo.InvariantCulture, format, values));
}
