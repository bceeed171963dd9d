using CsCheck;

namespace Sequential.Files.Tests;

public sealed class ProtocolFileTests
{
    [Fact]
    public void There_is_a_study_for_each_product_dose_outcome_and_comparator()
    {
        var studies = ProtocolFile.Read(Written.Protocol).Good().Studies.Select(study => study.Name).ToList();

        Assert.Equal(12, studies.Count);
        Assert.Equal("season-2025/alpha/myocarditis/historical", studies[0]);
        Assert.Contains("season-2025/alpha/dose-2/fracture/self", studies);
    }

    [Fact]
    public void A_scalar_is_text_until_its_key_says_otherwise()
    {
        var protocol = ProtocolFile.Read(Written.ProtocolWith(
            ("[North, South]", "[no, 03, null, 1e3]"),
            ("{risk_window: 1-21}", "{risk_window: 1-21, codes: {icd9: [345.10, 007], icd10: I40*}, negative_control: no}")))
                .Good();

        Assert.Equal(["no", "03", "null", "1e3"], protocol.Sites);
        Assert.Equal(
            [new("icd9", "345.10"), new("icd9", "007"), new Code("icd10", "I40*")], protocol.Outcomes[0].Codes.Codes.Listed);
        Assert.Equal(new(1, 21), protocol.Outcomes[0].RiskWindow);
        Assert.False(protocol.Outcomes[0].NegativeControl);
    }

    [Theory]
    [InlineData("{risk_window: 1-21}", "{risk_widow: 1-21}", 9, "outcomes.myocarditis.risk_widow", "nearest is 'risk_window'")]
    [InlineData("min_events", "minEvent", 14, "design.minEvent", "nearest is 'min_events'")]
    [InlineData("  self:", "  selfcontrolled:", 13, "comparators.selfcontrolled", "not known")]
    [InlineData("start: 2025-08-31\n", "", 1, "", "'start' is required")]
    [InlineData("2026-01-17", "17/01/2026", 3, "end", "2025-08-31")]
    [InlineData("2026-01-17", "2025-01-17", 3, "end", "before the start")]
    [InlineData("mmwr-week", "weekly", 4, "period", "week, mmwr-week, month")]
    [InlineData("[North, South]", "[North, north]", 5, "sites", "twice")]
    [InlineData("[all, 1, 2]", "[all, first]", 7, "products.alpha.doses", "not a dose")]
    [InlineData("900000", "900,000", 7, "products.alpha.planned_doses.000", "no comma")]
    [InlineData("  alpha:", "  al/pha:", 7, "products.al/pha", "slash")]
    [InlineData("1-21}", "21-1}", 9, "outcomes.myocarditis.risk_window", "first and the last day")]
    [InlineData("1-21}", "1-21, products: [alfa]}", 9, "outcomes.myocarditis.products", "nearest is 'alpha'")]
    [InlineData("1-42", "1-60", 10, "outcomes.fracture", "overlaps")]
    [InlineData("limit: 300", "limit: many", 10, "outcomes.fracture.design.limit", "not a number")]
    [InlineData("limit: 300", "risk_window: 1-7", 10, "outcomes.fracture.design.risk_window", "beside the design")]
    [InlineData("rates.csv}", "rates.csv, from: 2023-01-01, to: 2023-12-31}", 12, "comparators.historical.rates", "not both")]
    [InlineData("period:", "name: again\nperiod:", 4, "", "given already, on line 1")]
    [InlineData("[North, South]", "[*North]", 5, "", "no anchor")]
    [InlineData("[North, South]", "!include sites.yaml", 5, "", "tag")]
    [InlineData("  fracture:", "\tfracture:", 10, "", "not valid YAML")]
    [InlineData("28=1}", "28=1}\n---\nname: second", 15, "", "second document")]
    public void A_fault_is_named_with_its_line_and_its_key(string old, string wrong, int line, string key, string says)
    {
        var problem = ProtocolFile.Read(Written.ProtocolWith((old, wrong))).OnlyProblem();

        Assert.Equal((line, key), (problem.Line, problem.Field));
        Assert.Contains(says, problem.Message);
    }

    [Fact]
    public void An_anchor_can_be_repeated_and_merged()
    {
        var protocol = ProtocolFile.Read(Written.ProtocolWith(
            ("{risk_window: 1-21}", "&short {risk_window: 1-21, title: Heart}\n  pericarditis: {<<: *short, title: Sac}")))
                .Good();

        Assert.Equal((new RiskWindow(1, 21), "Sac"), (protocol.Outcomes[1].RiskWindow, protocol.Outcomes[1].Title));
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var doubling = Enumerable.Range(1, 9)
            .Select(level => $"k{level}: &a{level} [{string.Join(',', Enumerable.Repeat($"*a{level - 1}", 9))}]");
        var outcomes = string.Concat(Enumerable.Range(0, 2_000).Select(index => $"\n  o{index}: {{risk_window: 1-7}}"));

        Assert.Contains("at most 500,000 values", Refusal($"k0: &a0 x\n{string.Join('\n', doubling)}"));
        Assert.Contains("nested at most 12", Refusal($"name: {new string('[', 500)}{new string(']', 500)}"));
        Assert.Contains("at most 10,000 aliases", Refusal($"a: &a x\nb: [{string.Join(',', Enumerable.Repeat("*a", 10_001))}]"));
        Assert.Contains("at most 10,000 studies", Refusal(Written.ProtocolWith(("outcomes:", $"outcomes:{outcomes}"))));
        Assert.Contains("at most 1,000,000 characters", Refusal(new string('#', 1_000_001)));

        static string Refusal(string text) => ProtocolFile.Read(text).OnlyProblem().Message;
    }

    [Fact]
    public void The_hash_follows_the_values_and_not_the_layout()
    {
        var hash = ProtocolFile.Read(Written.Protocol).Good().Hash;
        var laidOut = Written.ProtocolWith((" [North, South]", " # Two.\n  - 'North'\n  - South")).ReplaceLineEndings("\r\n");

        Assert.Equal(hash, ProtocolFile.Read($"\uFEFF{laidOut}").Good().Hash);
        Assert.NotEqual(hash, ProtocolFile.Read(Written.ProtocolWith(("300", "301"))).Good().Hash);
    }

    [Fact]
    public void A_damaged_protocol_is_read_or_refused_at_a_line()
    {
        var edit =
            Gen.Select(Gen.Int[0, Written.Protocol.Length - 4], Gen.Int[0, 3], Gen.Char["{}[]:,&*!|>'\"%#?- \n\t09a\0\u202E"]);

        edit.Array[1, 4].Sample(
            edits =>
            {
                var text = edits.Aggregate(Written.Protocol
                    + "\n#########", (soFar, one) => soFar.Remove(one.Item1, one.Item2).Insert(one.Item1, $"{one.Item3}"));
                Assert.All(Season.Of(text, Written.Rates).Refusal?.Problems ?? [], problem => Assert.NotNull(problem.Line));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 2_000);
    }

    [Fact]
    public void Codes_come_from_files_only_when_asked()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllText(
                Path.Combine(folder.FullName, "heart.csv"), "name,code,code_system\n\"Heart, acute\",I40*,icd10\nOld,422.90,\n");
            File.WriteAllText(Path.Combine(folder.FullName, "not.txt"), "I40.8\r\n\r\n03\r\n");
            var protocol = ProtocolFile.Read(
                Written.ProtocolWith(("1-21}", "1-21, codes: {icd9: {file: heart.csv}}, except: {file: not.txt}}"))).Good();

            var codes = CodeFiles.ReadIn(protocol, folder.FullName).Good().Outcomes[0].Codes;

            Assert.Empty(protocol.Outcomes[0].Codes.Codes.Listed);
            Assert.Equal([new("icd10", "I40*"), new Code("icd9", "422.90")], codes.Codes.Listed);
            Assert.Equal(["I40.8", "03"], codes.Except.Listed.Select(code => code.Value));
            Assert.Contains("no such file", CodeFiles.ReadIn(protocol, Path.Combine(folder.FullName, "x")).Refusal?.ToString());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Theory]
    [InlineData(ReportingPeriod.Week, "2021-01-03", "2020-W53")]
    [InlineData(ReportingPeriod.MmwrWeek, "2021-01-03", "2021-W01")]
    [InlineData(ReportingPeriod.MmwrWeek, "2026-01-03", "2025-W53")]
    [InlineData(ReportingPeriod.Month, "2024-02-29", "2024-02")]
    public void A_day_lies_in_the_period_of_its_calendar(ReportingPeriod calendar, string day, string period) =>
        Assert.Equal(period, calendar.NameOf(DateOnly.Parse(day, null)));
}
