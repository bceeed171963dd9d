using System.Text;

namespace Sequential.Surveillance.Tests;

public sealed class JsonInputTests
{
    [Theory]
    [InlineData("""{"reports":[{},{"observed":1.5}]}""", "reports[1].observed", "whole number")]
    [InlineData("""{"reports":[{"observed":1e-40}]}""", "reports[0].observed", "whole number")]
    [InlineData("""{"reports":[{"observed":"3"}]}""", "reports[0].observed", "without quotes")]
    [InlineData("""{"reports":[{"expected":1e999}]}""", "reports[0].expected", "finite")]
    [InlineData("""{"reports":[{"expected":"NaN"}]}""", "reports[0].expected", "finite")]
    [InlineData("""{"reports":[{"expected":NaN}]}""", "reports[0].expected", "not valid JSON")]
    [InlineData("""{"reports":[{"stratam":"x"}]}""", "reports[0].stratam", "no such field")]
    [InlineData("""{"reports":[{"observed":1,"observed":2}]}""", "reports[0].observed", "twice")]
    [InlineData("""{"extractedAt":"03/04/2024"}""", "extractedAt", "ISO 8601")]
    [InlineData("""{"id":"\ud800"}""", "id", "wrong type")]
    [InlineData("null", "", "JSON object")]
    [InlineData("", "", "empty")]
    public void A_bad_value_is_named_and_explained(string json, string field, string cause)
    {
        var problem = Assert.Single(JsonInput.Read<Submission>(Encoding.UTF8.GetBytes(json)).Refusal!.Problems);

        Assert.Equal(field, problem.Field);
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public void A_missing_required_field_is_named() =>
        Assert.Contains("'status'", JsonInput.Read<Review>("{}"u8).Refusal!.ToString());

    [Fact]
    public void Numbers_are_taken_as_other_languages_write_them()
    {
        var report = JsonInput.Read<Submission>(
            "\uFEFF{\"reports\":[{\"period\":13.0,\"site\":7,\"observed\":1.2e1,\"expected\":1e-3}]}"u8).Value!.Reports![0];

        Assert.Equal(Of(13, 12, 0.001m, site: "7"), report);
        Assert.Equal([5], JsonInput.Read<StudyDesign>("""{"groupSizes":5}"""u8).Value!.GroupSizes!);
    }

    [Fact]
    public void No_mutation_of_a_submission_gets_past_the_rules_with_an_exception()
    {
        var random = new Random(3);
        var state = new Scenario(new Design(20)).State;
        var good = """
            {"id":"a","cumulative":true,"extractedAt":"2024-01-01",
            "reports":[{"period":1,"site":"é","observed":12,"expected":2.5e1}]}
            """u8.ToArray();

        var accepted = Enumerable.Range(0, 20_000).Count(_ =>
        {
            var bytes = (byte[])good.Clone();
            bytes[random.Next(bytes.Length)] = random.Next(4) == 0
                ? (byte)random.Next(256)
                : random.GetItems("0199-.e\"\\[]{},"u8, 1)[0];
            return JsonInput.Read<Submission>(bytes).Value is { } submission
                && !state.Decide(new SubmitReports(submission)).IsRefused;
        });

        Assert.InRange(accepted, 100, 10_000);
    }
}
