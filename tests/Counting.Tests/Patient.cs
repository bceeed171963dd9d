using System.Globalization;

namespace Sequential.Counting.Tests;

/// <summary>A made-up patient, apart from any layout.</summary>
internal sealed record Patient(string Id, DateOnly Birth, string Sex, DateOnly? Death)
{
    public string Region { get; init; } = "";

    public List<Spell> Spells { get; init; } = [];

    public List<CodedRecord> Exposures { get; init; } = [];

    public List<CodedRecord> Diagnoses { get; init; } = [];

    /// <summary>The reference's 600.</summary>
    public static List<Patient> OfReference()
    {
        var patients =
            Rows("people").ToDictionary(row => row[0], row => new Patient(row[0], Day(row[1]), row[2], DayOrBlank(row[3])));
        Rows("enrolment").ForEach(row => patients[row[0]].Spells.Add(new(Day(row[1]), DayOrBlank(row[2]))));
        Rows("exposures").ForEach(row => patients[row[0]].Exposures.Add(new(Day(row[1]), row[2])));
        Rows("events").ForEach(row => patients[row[0]].Diagnoses.Add(new(Day(row[1]), row[2]) { Setting = row[3] }));
        return [.. patients.Values];

        static List<string[]> Rows(string table) => Site.RowsOf(Reference.PathOf("patients", $"{table}.csv"));
    }

    public static DateOnly Day(string text) => DateOnly.ParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static DateOnly? DayOrBlank(string text) => text.Length == 0 ? null : Day(text);
}

internal sealed record Spell(DateOnly First, DateOnly? Last);

internal sealed record CodedRecord(DateOnly Day, string Code)
{
    public string System { get; init; } = "";

    public string Setting { get; init; } = "";

    public int? Dose { get; init; }
}
