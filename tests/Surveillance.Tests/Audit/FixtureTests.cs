using System.Text.Json;
using static Sequential.Surveillance.Tests.Exported;

namespace Sequential.Surveillance.Tests;

/// <summary>The fixture is a history as it was once stored. If these fail, mend the code: users have such files too.</summary>
public sealed class FixtureTests
{
    private static IEnumerable<string> Exports =>
        new DirectoryInfo(Path.Combine(AppContext.BaseDirectory, "fixtures")).GetFiles("export-*.jsonl")
            .Select(file => file.Name);

    public static TheoryData<string> AllExports => [.. Exports, "mistakes-v1.jsonl", "0.2.0/export.jsonl"];

    [Fact]
    public void It_holds_every_event_type_effect_model_boundary_and_decision()
    {
        List<RecordedEvent> events = [.. Exports.SelectMany(file => Events(export: Stored(file)))];
        var facts = events.ConvertAll(recorded => recorded.Read());
        var designs = facts.OfType<StudyRegistered>().Select(registered => registered.Design.ToDesign()).ToList();

        Assert.Equal(EventTypes.ByName.Keys.Order(), events.Select(recorded => recorded.Type).Distinct().Order());
        Assert.Equal(
            typeof(StudyEvent).Assembly.GetTypes().Where(type => type is { IsPublic: true, IsAbstract: false })
                .Where(type => type.IsSubclassOf(typeof(StudyEvent)))
                .ToHashSet(),
            facts.Select(fact => fact.GetType()).ToHashSet());
        HasAll(facts.OfType<ReportsReceived>().SelectMany(received => received.Reports, (_, report) => report.Effect));
        HasAll(facts.OfType<LookTaken>().Select(taken => taken.Look.Decision));
        HasAll(designs.Select(design => design.Model));
        HasAll(designs.Select(design => design.Boundary));

        static void HasAll<T>(IEnumerable<T> values)
            where T : struct, Enum => Assert.Equal(Enum.GetValues<T>(), values.Distinct().Order());
    }

    [Fact]
    public void It_loads()
    {
        var studies = Events().GroupBy(recorded => recorded.Study)
            .Select(events => events.Aggregate((StudyLog?)null, StudyLog.Read)!.State.ToStudy());

        Assert.Equal(
            [(StudyStatus.Completed, 9L), (StudyStatus.Signal, 17), (StudyStatus.Closed, 13), (StudyStatus.Monitoring, 0)],
            studies.Select(study => (study.Status, study.Observed)));
    }

    [Fact]
    public async Task It_verifies()
    {
        var result = await VerifyAsync(Fixture);

        Assert.Empty(result.Problems);
        Assert.Equal(
            (true, 4, 35, 18, 13, 2), (result.Ok, result.Studies, result.Events, result.Reports, result.Looks, result.Signals));
    }

    [Theory]
    [MemberData(nameof(AllExports))]
    public async Task Every_export_verifies_and_keeps_its_bytes(string file)
    {
        var events = Events(export: Stored(file));

        Assert.Empty((await VerifyAsync(Stored(file))).Problems);
        Assert.Equal(events.Select(recorded => recorded.Hash), events.Select(WrittenAgain).Select(Chain.HashOf));
    }

    [Fact]
    public void Written_again_from_its_types_it_has_the_same_bytes() => Assert.Equal(Fixture, Of(Events().Select(WrittenAgain)));

    private static RecordedEvent WrittenAgain(RecordedEvent recorded) =>
        recorded with { Data = JsonSerializer.SerializeToElement<object>(recorded.Read(), StrictJson.Stored) };
}
