using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Sequential.Surveillance.Tests;

public sealed class ChainTests
{
    [Theory]
    [InlineData("""{ "b": [1, null], "a": {"z": null}, "B": true }""", """{"B":true,"a":{},"b":[1,null]}""")]
    [InlineData("""{"é":1,"\u0062":2,"a b":3,"a":4,"c":5}""", """{"a":4,"a b":3,"b":2,"c":5,"é":1}""")]
    [InlineData("[1E-07, 1.50, 100, 1e2, -0.0, -12.5E+3, 0.000, 10.0, 25e-1]", "[0.0000001,1.5,100,100,0,-12500,0,10,2.5]")]
    [InlineData("123456789.123456789012345678", "123456789.123456789012345678")]
    [InlineData("\"\\u00e9\\/\\u003c\\ud83d\\udc89\\u000a\\u001F\\\"\"", "\"é/<💉\\n\\u001f\\\"\"")]
    public void Equal_values_have_equal_bytes(string json, string canonical) =>
        Assert.Equal(canonical, Encoding.UTF8.GetString(CanonicalJson.Bytes(JsonElement.Parse(json)).Span));

    [Fact]
    public void An_events_hash_is_that_of_its_documented_bytes_and_its_time_never_goes_back()
    {
        var recorded = Chain.Append(new(4, Day(2), "abc"), "Barré", [new StudyClosed("Done")], new("ana", Day(1), "s1")).Single();

        var bytes = """
            {"at":"2024-03-02T00:00:00Z","by":"ana","data":{"reason":"Done"},"previousHash":"abc","study":"Barré","submission":"s1","type":"study-closed","version":5}
            """u8;
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(bytes)), recorded.Hash);
    }

    [Fact]
    public void Loading_takes_the_recorded_decision_and_never_makes_it_again()
    {
        var study = new Scenario(new Design(20));
        study.Submit(Of(1, 1, 1));
        var look = (LookTaken)study.Events[^1];
        study.Events[^1] = look with { Look = look.Look with { Decision = Decision.Signal } };

        Assert.Equal(StudyStatus.Signal, Load(Record(study)).State.Status);
    }

    [Fact]
    public void An_unknown_missing_or_impossible_event_stops_the_study()
    {
        var study = new Scenario(new Design(20));
        study.Submit(Of(1, 1, 1));
        var log = Record(study);
        var look = (LookTaken)study.Events[^1];
        study.Events[^1] = look with { Look = look.Look with { Observed = 2 } };

        Assert.Contains("Event 2 ('from-the-future')", Stops([log[0], log[1] with { Type = "from-the-future" }, log[2]]));
        Assert.Contains("Event 3", Stops([log[0], log[2]]));
        Assert.Contains("not the sum of the reports", Stops(Record(study)));

        static string Stops(List<RecordedEvent> events) => Assert.Throws<UnreadableEventException>(() => Load(events)).Message;
    }

    private static List<RecordedEvent> Record(Scenario study) => Chain.Append(null, "s", study.Events, new("test", Day(1), "x"));

    private static StudyLog Load(List<RecordedEvent> events) => events.Aggregate((StudyLog?)null, StudyLog.Read)!;
}
