using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>Which period an event belongs to, in reports that give doses.</summary>
[JsonConverter(typeof(WordConverter<EventsBy>))]
public enum EventsBy
{
    /// <summary>That of the dose which it followed.</summary>
    Dose,

    /// <summary>That in which it began.</summary>
    Onset,
}
