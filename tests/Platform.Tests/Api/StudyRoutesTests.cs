using System.Net;
using System.Text.Json;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class StudyRoutesTests(ApiFixture api)
{
    private const string Design = """{"design":{"limit":20}}""";

    private readonly HttpClient _http = api.Server.Http;

    [Fact]
    public async Task A_study_is_registered_fed_and_read_under_the_documented_names()
    {
        var created = await _http.PutAsync("studies/life", """{"title":"Life","design":{"limit":20}}""");
        var again = await _http.PutAsync("studies/LIFE", Design);
        var other = await _http.PutAsync("studies/life", """{"design":{"limit":21}}""");
        var receipt = await _http.PostAsync("studies/life/reports", """
            {"id":"w1","reports":[{"period":1,"observed":0,"expected":0},{"period":"2","observed":9,"expected":1.25}]}
            """);
        var study = await _http.AskAsync("studies/life");
        var looks = await _http.AskAsync("studies/life/looks");

        Assert.Equal(
            [HttpStatusCode.Created, HttpStatusCode.OK, HttpStatusCode.Conflict], [created.Status, again.Status, other.Status]);
        Assert.Equal(
            """{"duplicate":false,"added":2,"revised":0,"grown":0,"leftOut":0,"unchanged":0,"stale":0"""
                + ""","status":"signal","version":4,"newSites":[],"newStrata":[],"warnings":[]}""",
            receipt.Json.GetRawText());
        Assert.Equal("""{"look":2,"period":"2"}""", study["signal"].GetRawText());
        Assert.Equal(
            """{"limit":20,"minEvents":4,"delay":0,"alpha":0.05,"nullRr":1,"model":"poisson","boundary":"flat","rho":null"""
                + ""","ratio":null,"groupSizes":null,"historicalEvents":null}""",
            study["design"].GetRawText());
        AssertHas(
            study.Json,
            "study title product outcome design criticalValue attainedAlpha status observed expected rr llr signal version");
        AssertHas(looks.Json[0], "look period observed expected rr rrLower rrUpper llr eventsToSignal alphaSpent decision");
        Assert.Equal(
            (JsonValueKind.Null, "waiting"),
            (looks.Json[0].GetProperty("rr").ValueKind, looks.Json[0].GetProperty("decision").GetString()));

        static void AssertHas(JsonElement json, string members) =>
            Assert.Empty(members.Split(' ').Except(json.EnumerateObject().Select(member => member.Name)));
    }

    [Fact]
    public async Task Any_printable_name_works_in_a_url_and_none_is_taken_for_another()
    {
        string[] names =
        [
            "MMR/fever", "MMR%2Ffever", "MMR%252Ffever", "Guillain-Barré 症候群", "a/../b?c#d",
            "50% + \\ '; drop table x--", "<b>💉</b>", "...",
        ];

        foreach (var name in names)
        {
            var created = await _http.PutAsync($"studies/{Uri.EscapeDataString(name)}", Design);
            var receipt = await _http.PostAsync(
                $"{created.Response.Headers.Location}/reports", """{"reports":[{"period":1,"observed":1,"expected":1}]}""");
            var study = (await _http.AskAsync($"studies/{Uri.EscapeDataString(name.ToUpperInvariant())}")).As<Study>();

            Assert.Equal(
                (HttpStatusCode.Created, 1, name, 3), (created.Status, receipt.As<Receipt>().Added, study.Name, study.Version));
        }
    }

    [Theory]
    [InlineData("\"observed\":-1,\"expected\":1", "reports[1].observed")]
    [InlineData("\"observed\":1.5,\"expected\":1", "reports[1].observed")]
    [InlineData("\"observed\":1,\"expected\":1e999", "reports[1].expected")]
    [InlineData("\"observed\":1,\"expected\":NaN", "reports[1].expected")]
    [InlineData("\"observed\":1", "reports[1].expected")]
    public async Task A_bad_count_names_its_field_and_stores_nothing(string counts, string field)
    {
        await _http.PutAsync("studies/strict", Design);

        var answer = await _http.PostAsync(
            "studies/strict/reports", $$"""{"reports":[{"period":1,"observed":1,"expected":1},{"period":2,{{counts}}}]}""");

        Assert.Equal(
            (HttpStatusCode.BadRequest, "application/problem+json"),
            (answer.Status, answer.Response.Content.Headers.ContentType?.MediaType));
        Assert.Equal([field], answer.Fields);
        Assert.Equal(1, (await _http.AskAsync("studies/strict")).As<Study>().Version);
    }

    [Theory]
    [InlineData("""{"design":{"limit":1}}""", "design.", "0.0189")]
    [InlineData("""{"design":{"limit":-5}}""", "design.limit", "")]
    [InlineData("""{"design":{"limit":20,"min_events":1}}""", "design.min_events", "no such field")]
    [InlineData("""{"design":{"limit":20,"ratio":2}}""", "design.ratio", "binomial")]
    [InlineData("""{"design":{"limit":20,"model":"normal"}}""", "design.model", "poisson, binomial, conditional")]
    [InlineData("{}", "design.limit", "required")]
    public async Task An_impossible_design_names_its_field_and_stores_nothing(string body, string field, string cause)
    {
        var answer = await _http.PutAsync("studies/impossible", body);

        Assert.Equal(HttpStatusCode.BadRequest, answer.Status);
        Assert.StartsWith(field, Assert.Single(answer.Fields));
        Assert.Contains(cause, answer["detail"].GetString());
        Assert.Equal(HttpStatusCode.NotFound, (await _http.AskAsync("studies/impossible")).Status);
    }

    [Fact]
    public async Task An_unknown_or_mismatched_study_and_an_oversized_body_are_refused()
    {
        const string Reports = """ "reports":[{"period":1,"observed":1,"expected":1}] """;
        await _http.PutAsync("studies/known", Design);

        var unknown = await _http.PostAsync("studies/Unknown/reports", $"{{{Reports}}}");
        var mismatched = await _http.PostAsync("studies/known/reports", $"{{\"study\":\"other\",{Reports}}}");
        var oversized = await _http.PostAsync("studies/known/reports", new string(' ', 33 << 20));

        Assert.Equal(
            (HttpStatusCode.NotFound, "study: No study named 'Unknown' is registered."),
            (unknown.Status, unknown["detail"].GetString()));
        Assert.Equal((HttpStatusCode.BadRequest, "study"), (mismatched.Status, mismatched.Fields[0]));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, oversized.Status);
    }

    [Theory]
    [InlineData("studies?pageSize=1001", "pageSize")]
    [InlineData("studies?status=done", "status")]
    [InlineData("studies?after=%00", "after")]
    [InlineData("studies?q=%00", "q")]
    [InlineData("studies/x?asOf=yesterday", "asOf")]
    [InlineData("studies/%01", "study")]
    [InlineData("signals?after=-1", "after")]
    [InlineData("critical-value?limit=2,5", "limit")]
    [InlineData("critical-value?limit=20&min_events=1", "min_events")]
    [InlineData("critical-value?limit=1000001", "limit")]
    public async Task A_bad_parameter_is_named(string url, string field)
    {
        var answer = await _http.AskAsync(url);

        Assert.Equal((HttpStatusCode.BadRequest, field), (answer.Status, Assert.Single(answer.Fields)));
    }

    [Fact]
    public async Task A_study_is_read_as_of_any_version_or_time()
    {
        await _http.PutAsync("studies/history", Design);
        await _http.PostAsync("studies/history/reports", """{"id":"first","reports":[{"period":1,"observed":9,"expected":1}]}""");
        await _http.PostAsync("studies/history/reports", """{"reports":[{"period":1,"observed":1,"expected":1}]}""");
        var events = (await _http.AskAsync("studies/history/events")).As<List<RecordedEvent>>();

        var at = events[2].At;
        foreach (var then in new[] { "version=3", $"asOf={UtcTime.Format(at)}", $"asOf={at.ToOffset(TimeSpan.FromHours(2)):O}" })
        {
            var study = (await _http.AskAsync($"studies/history?{then}")).As<Study>();
            Assert.Equal((9, true, 3), (study.Observed, study.SignalHolds, study.Version));
            Assert.Equal(1, (await _http.AskAsync($"studies/history/looks?{then}")).Json.GetArrayLength());
            Assert.Equal(3, (await _http.AskAsync($"studies/history/events?{then}")).Json.GetArrayLength());
        }

        Assert.False((await _http.AskAsync("studies/history")).As<Study>().SignalHolds);
        Assert.Equal(("reports-received", "first"), (events[1].Type, events[2].Submission));
        Assert.Equal(["asOf"], (await _http.AskAsync("studies/history/looks?asOf=2001-01-01")).Fields);
        Assert.Equal(["version"], (await _http.AskAsync("studies/history?version=99")).Fields);
    }

    [Fact]
    public async Task Lists_are_paged_and_signals_can_be_polled()
    {
        var cursor = (await _http.AskAsync("signals?pageSize=1000")).As<Page<Signal>>().Next;
        foreach (var name in new[] { "paged c", "Paged É", "paged a", "paged b" })
        {
            await _http.PutAsync($"studies/{name}", Design);
            await _http.PostAsync(
                $"studies/{name}/reports",
                $$"""{"reports":[{"period":1,"observed":{{(name == "paged b" ? 0 : 9)}},"expected":1}]}""");
        }

        var first = (await _http.AskAsync("studies?q=PAGED&status=signal&pageSize=2")).As<Page<Study>>();
        var second = (await _http.AskAsync($"studies?q=PAGED&status=signal&pageSize=2&after={first.Next}")).As<Page<Study>>();
        var signals = (await _http.AskAsync($"signals?after={cursor}")).As<Page<Signal>>();
        var none = (await _http.AskAsync($"signals?after={signals.Next}")).As<Page<Signal>>();

        Assert.Equal(["paged a", "paged c", "Paged É"], first.Items.Concat(second.Items).Select(study => study.Name));
        Assert.Null(second.Next);
        Assert.Equal(["paged c", "Paged É", "paged a"], signals.Items.Select(signal => signal.Study));
        Assert.Equal((0, signals.Next), (none.Items.Count, none.Next));
    }

    [Fact]
    public async Task An_analyst_forces_a_look_reviews_its_signal_and_closes_the_study()
    {
        await _http.PutAsync("studies/held", """{"sites":["A","B"],"design":{"limit":20}}""");
        await _http.PostAsync(
            "studies/held/reports", """{"reports":[{"period":"2024-W07","site":"A","observed":9,"expected":1}]}""");
        Assert.Contains("Period 2024-W07 is waiting for B.", (await api.Server.RunAsync("status", "held")).Succeeded());

        var forced = (await api.Server.RunAsync("studies", "look", "held", "--json")).Json<Study>();
        var reviewed = (await api.Server.RunAsync(
            "studies", "review", "held", "--status", "under-review", "--note", "Charts", "--json")).Json<Study>();
        var closed = (await api.Server.RunAsync("studies", "close", "held", "--reason", "Withdrawn", "--json")).Json<Study>();

        Assert.Equal((StudyStatus.Signal, "Charts", StudyStatus.Closed), (forced.Status, reviewed.Review?.Note, closed.Status));
    }

    [Fact]
    public async Task The_critical_value_route_gives_both_sides_of_a_jump()
    {
        var answer = await _http.AskAsync("critical-value?limit=5&minEvents=1&delay=1");

        Assert.True(answer["conservative"].GetBoolean());
        Assert.Equal(2.5451774445, answer["criticalValue"].GetDouble(), 1e-6);
        Assert.Equal(0.0458736997, answer["attainedAlpha"].GetDouble(), 1e-7);
        Assert.Equal(0.0532330273, answer["liberalAlpha"].GetDouble(), 1e-7);
    }

    [Fact]
    public async Task OpenApi_describes_the_routes_their_parameters_and_their_values()
    {
        var document = await _http.AskAsync("/openapi/v1.json");
        var schemas = document["components"].GetProperty("schemas");

        Assert.Contains("minEvents", document["paths"].GetProperty("/api/v1/critical-value").GetRawText());
        Assert.Contains("Submission", document["paths"].GetProperty("/api/v1/studies/{study}/reports").GetRawText());
        Assert.Contains("limit-reached", schemas.GetProperty("Decision").GetRawText());
        Assert.Contains("integer", schemas.GetProperty("Report").GetProperty("properties").GetProperty("observed").GetRawText());
    }
}
