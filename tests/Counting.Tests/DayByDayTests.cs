using static System.FormattableString;

namespace Sequential.Counting.Tests;

/// <summary>Random protocols and patients. Windows are short and records crowded, so that every boundary is met often.</summary>
public sealed class DayByDayTests
{
    private static readonly DateOnly Start = new(2024, 12, 4);

    /// <summary>Eight seeds take each choice at least twice. SEQUENTIAL_COUNT_SEEDS asks for more.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.TryParse(SeedsAsked, out var seeds) ? seeds : 8)];

    private static string? SeedsAsked => Environment.GetEnvironmentVariable("SEQUENTIAL_COUNT_SEEDS");

    [Fact]
    public void The_day_by_day_count_itself_gives_the_references_onsets()
    {
        var count = new DayByDayCount(
            ProtocolFile.Read(Reference.Protocol).Value!,
            Patient.Day(Reference.ExtractedAt), Patient.OfReference(), hasDoseColumn: false);

        Assert.Equal(File.ReadLines(Reference.PathOf("right", "onsets.csv")).Skip(1).Order(), count.Onsets().Order());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_SQL_agrees_with_a_count_of_one_person_and_one_day_at_a_time(int seed)
    {
        var random = new Random(seed);
        var hasDoseColumn = seed % 4 == 3;
        List<Patient> patients = [.. Enumerable.Range(0, 150).Select(number => RandomPatient(random, number))];
        using var site = new Site(
            RandomProtocol(random, seed),
            Invariant($"{Start.AddDays(random.Next(90, 130)):O}"),
            Tables.PlainLists(patients, hasDoseColumn));
        var plain = new DayByDayCount(site.Request.Protocol, site.Request.ExtractedAt, patients, hasDoseColumn);

        site.Count();

        Assert.All(
            ["historical", "self", "concurrent"], kind => Assert.Contains(site.Reports(), row => row.Contains($"/{kind},")));
        AssertSame(plain.Reports(), site.Reports());
        AssertSame(plain.Doses(), site.Sent("doses.csv"));
        AssertSame(plain.Baseline(), site.Sent("baseline.csv").Where(row => !row.EndsWith(",0,0", StringComparison.Ordinal)));
        AssertSame(plain.Onsets(), site.Sent("onsets.csv"));
    }

    private static void AssertSame(IEnumerable<string> right, IEnumerable<string> counted)
    {
        Assert.NotEmpty(counted);
        Assert.Equal(right.Order(StringComparer.Ordinal), counted.Order(StringComparer.Ordinal));
    }

    private static string RandomProtocol(Random random, int seed)
    {
        var ranges = seed % 2 == 0
            ? "from: 2024-09-01, to: 2024-11-20"
            : "ranges: [{from: 2024-08-20, to: 2024-09-15}, {from: 2024-10-01, to: 2024-11-30}], by_site: true";
        return Invariant($$"""
            name: p
            start: {{Start:O}}
            {{(seed % 3 == 1 ? "end: 2025-01-31" : "")}}
            period: {{Turn(3, "week", "mmwr-week", "month")}}
            lag: {{random.Next(10)}}
            onset_days: {{random.Next(5, 20)}}
            population:
              {{Turn(4, "ages: [6m, 9m, 1, 5]", "ages: [0, 1, 21]", "", "ages: [0, 3m, 17]")}}
              {{Turn(4, "", "strata: [sex, age]", "", "strata: [age, region]")}}
              enrolled_before: {{random.Next(30)}}
              enrolment_gap: {{random.Next(8)}}
            products:
              a:
                codes: ["03", "2*"]
                doses: [all, 1, 2]
                min_gap: {{random.Next(1, 8)}}
                {{Turn(3, "numbered_with: [b]", "numbered_from: 2024-11-01", "")}}
              b:
                codes: ["3", "20"]
                doses: [2, 3]
                {{Turn(2, "numbered_from: 2024-12-20", "numbered_with: [a]")}}
            outcomes:
              x: {codes: [I4*], except: [I4.9], settings: [inpatient, emergency],
                  clean_window: {{random.Next(20)}}, risk_window: 0-{{random.Next(7)}}}
              y: {codes: {icd10: [E87*], icd9: ["345.10"]},
                  clean_window: {{Turn(3, "0", "1", "ever")}}, risk_window: 1-{{random.Next(1, 8)}}}
              z: {codes: [I41, E870], clean_window: 5, risk_window: 9-12,
                  control_window: {self: 2-5, concurrent: 1-6}, products: [a]}
            comparators:
              historical: { {{ranges}}{{(seed % 4 < 2 ? "" : ", after: {codes: [FLU]}")}} }
              self: {control_window: {{Turn(3, "-14..-3", "8-20", "12-15")}}}
              concurrent: {control_window: {{random.Next(8, 11)}}-{{random.Next(12, 25)}}}
            design: {limit: 100, spending: wald}
            """);

        string Turn(int every, params string[] choices) => choices[(seed + (seed / every)) % choices.Length];
    }

    private static Patient RandomPatient(Random random, int number)
    {
        // Births on the last days of months, and on 29 February, have birthdays that a short month lacks.
        var birth = random.Next(4) switch
        {
            0 => Start.AddDays(random.Next(-450, 60)),
            1 => new DateOnly(2024, random.Next(2, 13), 1).AddDays(-random.Next(1, 4)),
            2 => new DateOnly(Pick(2004, 2008, 2020, 2024), 2, 29),
            _ => Start.AddYears(-Pick(5, 17, 21, 50)).AddDays(random.Next(-100, 100)),
        };
        return new($"0{number}", birth, Pick("F", "M", "F", "M", "X", ""), random.Next(5) == 0 ? Day() : null)
        {
            Region = Pick("East", "West", ""),
            Spells = RandomSpells(random, birth),
            Exposures =
                Some(10, () => new(Day(), Pick("03", "3", "20", "21", "003", "flu")) { Dose = Pick<int?>(1, 2, 3, null) }),
            Diagnoses = Some(40, () => new(Day(), Pick("I41", "i4.0 ", "I4.9", "I4", "E87.0", "345.10", "345.1", "I"))
            {
                System = Pick("icd10", "icd9", ""),
                Setting = Pick("inpatient", "emergency", "outpatient", ""),
            }),
        };

        DateOnly Day() => Start.AddDays(random.Next(-110, 135));

        T Pick<T>(params T[] values) => values[random.Next(values.Length)];

        List<CodedRecord> Some(int most, Func<CodedRecord> make) =>
            [.. Enumerable.Range(0, random.Next(most)).Select(_ => make())];
    }

    /// <summary>Some overlap, some leave a gap, some are open, and some end before they start.</summary>
    private static List<Spell> RandomSpells(Random random, DateOnly birth)
    {
        List<Spell> spells = [];
        var first = birth.Year >= 2023 ? birth.AddDays(random.Next(-5, 12)) : Start.AddDays(random.Next(-200, 20));
        while (first < Start.AddDays(140) && random.Next(12) > 0)
        {
            var last = first.AddDays(random.Next(-3, 220));
            spells.Add(new(first, random.Next(8) == 0 ? null : last));
            first = random.Next(6) == 0 ? first.AddDays(random.Next(20)) : last.AddDays(random.Next(-3, 11));
        }

        return spells;
    }
}
