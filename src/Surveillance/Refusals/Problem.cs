using System.Globalization;
using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>One thing that is wrong with some input, and where.</summary>
/// <param name="Field">
/// The JSON path of the value, such as <c>design.limit</c>; empty when the input as a whole is at fault.
/// </param>
/// <param name="Message">The cause, and the remedy where there is one.</param>
public sealed record Problem(string Field, string Message)
{
    /// <summary>The report's index in its submission. <see cref="Field"/> is then relative to that report.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Report { get; init; }

    /// <summary>The file, where several were read together.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? File { get; init; }

    /// <summary>The line or row of a file, from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Line { get; init; }

    /// <summary>The column of a file, as its header spells it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Column { get; init; }

    [JsonIgnore]
    public string Path => Report is { } index
        ? string.Create(CultureInfo.InvariantCulture, $"reports[{index}]{(Field.Length > 0 ? "." : "")}{Field}")
        : Field;

    public override string ToString()
    {
        var place = (Line, Column) switch
        {
            ({ } line, { } column) => string.Create(CultureInfo.InvariantCulture, $"line {line}, column {column}"),
            ({ } line, null) =>
                string.Create(CultureInfo.InvariantCulture, $"line {line}{(Field.Length > 0 ? ", " : "")}{Field}"),
            (null, { } column) => $"column {column}",
            _ => Path,
        };
        var located = place.Length == 0 ? Message : $"{place}: {Message}";
        return File is null ? located : $"{File}: {located}";
    }
}
