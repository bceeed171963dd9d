using System.Text.Json.Nodes;
using static Sequential.Surveillance.Tests.Exported;

namespace Sequential.Surveillance.Tests;

public sealed class TamperTests
{
    // The fixture's line of MMR/fever's event n is Before + n.
    private const int Before = 16;

    [Theory]
    [InlineData("alter", "altered")]
    [InlineData("remove", "missing")]
    [InlineData("repeat", "inserted")]
    [InlineData("swap", "out of order")]
    [InlineData("foreign", "Guillain")]
    public async Task The_first_bad_event_is_named(string edit, string words)
    {
        for (var version = 3; version <= 20; version++)
        {
            var (lines, index) = (Fixture, Before + version - 1);
            Action change = edit switch
            {
                "alter" => () => lines[index] = lines[index].Replace("\"by\":\"key:", "\"by\":\"kay:", StringComparison.Ordinal),
                "remove" => () => lines.RemoveAt(index),
                "repeat" => () => lines.Insert(index, lines[index - 1]),
                "swap" => () => lines.Reverse(index, 2),
                _ => () => lines.Insert(index, lines[11]),
            };
            change();

            var problem = Assert.Single((await VerifyAsync(lines)).Problems);
            Assert.Equal((Mmr, version, Before + version), (problem.Study, problem.Version, problem.Line));
            Assert.Contains(words, problem.Message);
        }
    }

    [Fact]
    public async Task No_line_can_be_dropped_and_the_file_cannot_end_early()
    {
        for (var index = 1; index < Fixture.Count; index++)
        {
            Assert.False((await VerifyAsync(Fixture.Where((_, other) => other != index - 1))).Ok);
            Assert.Contains("cut off", Assert.Single((await VerifyAsync(Fixture.Take(index))).Problems).Message);
        }
    }

    [Fact]
    public async Task A_study_cannot_be_dropped_repeated_or_appended()
    {
        var lines = Fixture;
        Assert.Contains("counts 4 studies", await OnlyAsync([lines[0], .. lines[9..]]));
        Assert.Contains("second time", await OnlyAsync([.. lines[..9], .. lines[1..]]));
        Assert.Contains("after its trailer", await OnlyAsync([.. lines, .. lines[1..9]]));
        Assert.Contains("was moved", await OnlyAsync([lines[0], .. lines[9..16], .. lines[1..9], .. lines[16..]]));

        static async Task<string> OnlyAsync(List<string> edited) => Assert.Single((await VerifyAsync(edited)).Problems).Message;
    }

    [Theory]
    [InlineData(11, "look.decision", "\"continue\"", 11, "look.decision is 'continue', but should be 'signal'")]
    [InlineData(9, "look.decision", "\"signal\"", 9, "look.decision")]
    [InlineData(11, "look.eventsToSignal", "7", 11, "look.eventsToSignal is 7, but should be 6")]
    [InlineData(11, "look.expected", "1.5000000000000001", 11, "look.expected")]
    [InlineData(11, "look.llr", "5.28312", 11, "look.llr")]
    [InlineData(11, "look.alphaSpent", "0.006315", 11, "look.alphaSpent")]
    [InlineData(11, "counted", "[\"2024-W02\",\"2024-W03\"]", 11, "counted")]
    [InlineData(1, "criticalValue", "3.176371", 1, "criticalValue")]
    [InlineData(1, "design.minEvents", "1", 1, "criticalValue")]
    [InlineData(1, "design.limit", "1e300", 1, "at most 1,000,000")]
    [InlineData(1, "design.groupSizes", "[1e-9]", 1, "looks")]
    [InlineData(1, "sites", "[null]", 1, "name is required")]
    [InlineData(3, "reports.0.observed", "0", 5, "look.observed is 1, but should be 0")]
    [InlineData(3, "reports.0.observed", "-1", 3, "reports[0].observed")]
    [InlineData(3, "reports", "[null]", 3, "null")]
    [InlineData(6, "reports.0.effect", "\"revised\"", 6, "reports[0].effect is 'revised', but should be 'stale'")]
    [InlineData(8, "reports.2.effect", "\"stale\"", 8, "reports[2].effect")]
    [InlineData(10, "period", "\"2024-W09\"", 10, "not held")]
    [InlineData(17, "holds", "true", 17, "holds")]
    [InlineData(21, "extra", "1", 21, "cannot be read")]
    public async Task A_forgery_shows_though_its_hashes_fit(int version, string path, string value, int found, string words)
    {
        var events = Events(Mmr);
        events[version - 1] = events[version - 1].With(path, value);

        var problem = Assert.Single((await VerifyAsync(Of(events))).Problems);
        Assert.Equal(found, problem.Version);
        Assert.Contains(words, problem.Message);
    }

    [Fact]
    public async Task So_does_a_dropped_extra_or_misattributed_event()
    {
        var log = Events(Mmr);
        await FindsAsync([.. log[..10], .. log[11..]], 11, "call for look 3");
        await FindsAsync(log[..10], 11, "ends where the rules call for look 3");
        await FindsAsync([.. log[..16], .. log[17..]], 17, "signal-reassessed");
        await FindsAsync([.. log[..9], log[8]], 10, "Nothing calls for look 2");
        await FindsAsync([.. log[..6], log[5]], 7, "applied twice");
        await FindsAsync([.. log[..10], log[10] with { By = "another" }], 11, "caller");
        await FindsAsync([.. log[..11], log[11] with { At = Day(1) }], 12, "earlier");
        await FindsAsync([.. log[..11], log[11] with { Type = "signal-erased" }], 12, "unknown");
        await FindsAsync([.. log[..5], log[11]], 6, "no signal to review");
        await FindsAsync([.. log, log[2] with { At = Day(30) }], 22, "reports[0].effect");
        await FindsAsync([.. log[..3], log[2].With("id", "null")], 4, "would not record");
        await FindsAsync([log[1]], 1, "registers it");

        var exposure = Events("DTaP/seizure");
        await FindsAsync(
            [exposure[0], exposure[1].With("reports.0.expected", "1")], 2, "reports[0].expected is 1, but should be 0.8");

        static async Task FindsAsync(List<RecordedEvent> events, int version, string words)
        {
            var problem = Assert.Single((await VerifyAsync(Of(events))).Problems);
            Assert.Equal(version, problem.Version);
            Assert.Contains(words, problem.Message);
        }
    }

    [Fact]
    public async Task Last_digits_and_the_solvers_version_may_differ()
    {
        var log = Events(Mmr);
        log[0] = log[0].With("criticalValue", "3.17637033").With("solverVersion", "7");
        log[10] = log[10].With("look.llr", "5.2831152866");

        Assert.Empty((await VerifyAsync(Of(log))).Problems);
    }

    [Fact]
    public async Task A_whole_rewrite_shows_only_against_something_kept()
    {
        var all = Events();
        var rewritten = Of(all.Select(recorded => recorded.By == "key:north" ? recorded with { By = "key:east" } : recorded));
        var older = Of(all.Where(recorded => recorded.At < Day(11)));
        var message = new JsonObject { ["study"] = "mmr/FEVER", ["version"] = 11, ["headHash"] = Events(Mmr)[10].Hash };
        string[][] kept =
            [[.. older], [message.ToString()], [$"[{message}]"], [$"{{\"items\":[{message}]}}"], [$"{message}", $"{message}"]];

        Assert.True((await VerifyAsync(rewritten)).Ok);
        foreach (var anchor in kept)
        {
            Assert.True(await VerifyAsync(Fixture, anchor) is { Ok: true, Anchors: > 0 });
            Assert.Contains("rewritten", Assert.Single((await VerifyAsync(rewritten, anchor)).Problems).Message);
            Assert.Contains("shortened", Assert.Single((await VerifyAsync(Of(Events(Mmr)[..9], Mmr), anchor)).Problems).Message);
            Assert.Equal(
                Mmr, Assert.Single((await VerifyAsync(Of(Events("DTaP/seizure")), anchor)).Problems).Study, ignoreCase: true);
            Assert.Contains(
                "proves nothing", Assert.Single((await VerifyAsync(Of(Events("planned"), "planned"), anchor)).Problems).Message);
        }

        Assert.StartsWith("In 'older'", Assert.Single((await VerifyAsync(Fixture, older[..^1])).Problems).Message);
    }
}
