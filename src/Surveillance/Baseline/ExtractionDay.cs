namespace Sequential.Surveillance;

/// <summary>An extraction covers the whole of its date in UTC.</summary>
internal static class ExtractionDay
{
    /// <summary>The days from <paramref name="day"/> to the last that an extraction at this time covers.</summary>
    public static int DaysAfter(this DateTimeOffset extractedAt, DateOnly day) =>
        DateOnly.FromDateTime(extractedAt.UtcDateTime).DayNumber - day.DayNumber;
}
