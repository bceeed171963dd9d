using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>How weeks such as <c>2025-W07</c> are numbered.</summary>
[JsonConverter(typeof(WordConverter<WeekCalendar>))]
public enum WeekCalendar
{
    /// <summary>ISO 8601, whose weeks start on Monday.</summary>
    Iso,

    /// <summary>The CDC's, whose weeks start on Sunday. Other years have a week 53.</summary>
    Mmwr,
}
