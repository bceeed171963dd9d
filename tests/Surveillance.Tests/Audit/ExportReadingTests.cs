using System.Text;
using System.Text.Json.Nodes;
using static Sequential.Surveillance.Tests.Exported;

namespace Sequential.Surveillance.Tests;

public sealed class ExportReadingTests
{
    [Fact]
    public async Task Line_endings_a_byte_order_mark_and_another_spelling_of_the_json_do_not_matter()
    {
        var respelt = Fixture.Select(line =>
            " " + JsonNode.Parse(line)!.ToJsonString().Replace(":0.5,", ": 5e-1,", StringComparison.Ordinal));

        Assert.True((await CheckAsync(Text("\uFEFF" + string.Join("\r\n\r\n", respelt)))).Value?.Ok);
    }

    [Theory]
    [InlineData("", "not a Sequential export")]
    [InlineData("study,period\na,1\n", "not a Sequential export")]
    [InlineData("[1]", "not a Sequential export")]
    [InlineData("{\"format\":7}", "not a Sequential export")]
    [InlineData("{\"format\":\"sequential-export\",\"formatVersion\":3,\"new\":1}", "format version 3")]
    public async Task What_is_no_export_is_refused(string file, string words)
    {
        Assert.Contains(words, (await CheckAsync(Text(file))).Refusal?.ToString());
        Assert.NotNull(await new Anchors().AddAsync(Text(file), "older", new()));
    }

    [Theory]
    [InlineData("\"by\":", "\"by\":\"another\",\"by\":")]
    [InlineData("\"observed\":7", "\"observed\":7,\"observed\":7")]
    [InlineData("\"observed\":7", "\"observed\":7e99999999999")]
    [InlineData("\"by\":\"", "\"by\":\"\\ud800")]
    [InlineData("\"by\":", "\"note\":null,\"by\":")]
    [InlineData("{\"at\"", "{\"\\u001b[2J\":1,\"at\"")]
    public async Task A_hostile_line_is_a_fault_of_its_event(string part, string replacement)
    {
        var lines = Fixture;
        lines[26] = lines[26].Replace(part, replacement, StringComparison.Ordinal);

        var problem = Assert.Single((await VerifyAsync(lines)).Problems);
        Assert.Equal((Mmr, 11, 27), (problem.Study, problem.Version, problem.Line));
        Assert.DoesNotContain('\u001b', problem.Message);
    }

    [Fact]
    public async Task No_changed_byte_passes_or_crashes()
    {
        var (whole, random) = (Bytes(Fixture), new Random(1));
        for (var trial = 0; trial < 300; trial++)
        {
            var (bytes, index) = (whole.ToArray(), random.Next(whole.Length - 1));
            bytes[index] ^= (byte)random.Next(1, 256);

            Assert.False((await CheckAsync(new MemoryStream(bytes))).Value?.Ok ?? false, $"Byte {index} became {bytes[index]}.");
        }
    }

    [Fact]
    public async Task A_line_longer_than_any_event_ends_the_reading()
    {
        var file = new byte[Line.MaxBytes + 1_000];
        Bytes(Fixture[..1]).CopyTo(file, 0);

        Assert.Contains("longer than any event", (await CheckAsync(new MemoryStream(file))).Value!.Problems[0].Message);
    }

    [Fact]
    public async Task A_large_submission_is_checked_in_parts_with_the_same_result()
    {
        var study = new Scenario(new Design(500));
        study.Submit(
            [.. Enumerable.Range(0, 3_000).Select(index => Reports.Of(index / 100, index % 2, 0.5m, $"site {index % 100}"))]);
        var log = LogOf(study);

        Assert.True(await VerifyAsync(Of(log)) is { Ok: true, Reports: 3_000, Looks: 30 });
        Assert.Contains(
            "reports[2500].effect",
            Assert.Single((await VerifyAsync(Of([log[0], log[1].With("reports.2500.effect", "\"revised\"")]))).Problems).Message);

        var altered = Of(log).ConvertAll(line => line.Replace("site 99\"}]", "site 98\"}]", StringComparison.Ordinal));
        Assert.Contains("altered", Assert.Single((await VerifyAsync(altered)).Problems).Message);
    }

    [Fact]
    public async Task Running_totals_verify_without_the_repeated_report_that_stood_between_them()
    {
        var study = new Scenario(new Registration { Design = new() { Limit = 50 }, BaselineRates = [new() { Rate = 1 }] });
        var between = new Report { Period = "2", Observed = 1, Exposed = 3 };
        study.SubmitTotals(between);
        study.SubmitTotals(Reports.Of(1, 1, 5), between, Reports.Of(3, 1, 4));

        Assert.Empty((await VerifyAsync(Of(LogOf(study)))).Problems);
    }

    [Fact]
    public async Task Whatever_the_rules_record_verifies_and_replays_to_the_same_looks()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var study = new Scenario(new Design(12), seed % 2 == 0 ? ["a", "b"] : []);
            for (var step = 0; step < 25; step++)
            {
                var submission = new Submission
                {
                    Cumulative = random.Next(4) == 0,
                    ExtractedAt = random.Next(3) == 0 ? null : Day(random.Next(1, 5)),
                    Reports = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ =>
                        Reports.Of(random.Next(1, 9), random.Next(3), random.Next(2) * 0.7m, random.GetString("aAb", 1)))],
                };
                var decided = random.Next(8) == 0
                    ? AnalystRules.ForceLook(study.State, null)
                    : study.State.Decide(new SubmitReports(submission));
                study.Keep(decided.Value ?? Change.None(study.State));
            }

            Assert.Empty((await VerifyAsync(Of(LogOf(study)))).Problems);
            Assert.Equal(
                study.Looks, WhatIf.Replay(LogOf(study), Scenario.Solve(study.State.Design), default).Value?.Study.Looks);
        }
    }

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
