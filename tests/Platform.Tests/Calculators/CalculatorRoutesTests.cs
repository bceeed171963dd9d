using System.Net;
using System.Text.Json;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class CalculatorRoutesTests(ApiFixture api)
{
    /// <summary>Just within the limit on work.</summary>
    private const string Heavy = "table?limit=1000000&minEvents=1,2,3,4,5,6,7,8,9";

    private readonly HttpClient _http = api.Server.Http;

    [Theory]
    [InlineData("critical-value?limit=5&minEvents=1&delay=1&alpha=1e-7", "cv -T 5 -M 1 -D 1 --alpha 1e-7")]
    [InlineData(
        "critical-value?limit=30&model=binomial&ratio=2&groupSizes=10,20",
        "cv -T 30 --model binomial --ratio 2 --group-sizes 10 20")]
    [InlineData(
        "critical-value?limit=9&model=conditional&historicalEvents=40&boundary=spending&nullRr=1.5",
        "cv -T 9 --model conditional --historical-events 40 --boundary spending --null-rr 1.5")]
    [InlineData(
        "power?limit=20&rr=1.5&rr=2&boundary=spending&groupSizes=2",
        "power -T 20 --rr 1.5 2 --boundary spending --group-sizes 2")]
    [InlineData(
        "power?model=binomial&limit=30&ratio=1,4/2&ratio=3&groupSizes=10&spending=power&rr=2",
        "power --model binomial -T 30 --ratio 1 2 3 --group-sizes 10 --spending power --rr 2")]
    [InlineData(
        "sample-size?rr=2&power=0.8&delay=1&baselineRate=0.01", "sample-size --rr 2 --power 0.8 -D 1 --baseline-rate 0.01")]
    [InlineData("table?limit=1,5&minEvents=1,4&delay=0,2&rr=2", "table -T 1 5 -M 1 4 -D 0 2 --rr 2")]
    [InlineData("table?limit=5&delay=0,1&conservative", "table -T 5 -D 0 1 --conservative")]
    [InlineData("compare?rr=2&trueRr=2,3&minEvents=1,4", "compare --rr 2 --true-rr 2 3 -M 1 4")]
    public async Task A_route_answers_as_its_command_does(string url, string command)
    {
        var (answer, printed) = (await _http.AskAsync(url), await Calculator.JsonAsync(command));

        Assert.Equal(answer.Json.GetRawText(), JsonSerializer.Serialize(printed, SequentialJson.Options));
    }

    [Theory]
    [InlineData("power?limit=20", "rr")]
    [InlineData("power?limit=1&rr=2", "alpha")]
    [InlineData("sample-size", "rr")]
    [InlineData("sample-size?rr=1", "rr")]
    [InlineData("sample-size?rr=2&limit=5", "limit")]
    [InlineData("sample-size?rr=2&model=conditional&historicalEvents=3", "power")]
    [InlineData("table", "limit")]
    [InlineData("table?limit=5&minEvents=1,2.5", "minEvents")]
    [InlineData("compare?rr=2&power=1", "power")]
    public async Task Bad_input_names_its_field(string url, string field)
    {
        var answer = await _http.AskAsync(url);

        Assert.Equal((HttpStatusCode.BadRequest, field), (answer.Status, Assert.Single(answer.Fields)));
    }

    [Fact]
    public async Task Too_many_results_and_too_much_work_are_both_refused()
    {
        var thirty = string.Join(',', Enumerable.Range(1, 30));
        (string Url, string Limit)[] requests =
        [
            ($"table?limit={thirty}&minEvents={thirty}&delay={thirty}", "27,000 results, and the most is 10,000"),
            (Heavy + ",10", "the most is 10,000,000"),
            ($"power?limit=1000000&rr={thirty},{thirty}", "units of work"),
            ("compare?rr=1.005", "units of work"),
        ];

        await Assert.AllAsync(requests, async request =>
        {
            var answer = await _http.AskAsync(request.Url);
            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.Status);
            Assert.Contains(request.Limit, answer["detail"].GetString());
        });
    }

    [Fact]
    public async Task A_full_lane_holds_up_no_study_and_empties_when_its_clients_leave()
    {
        using var leave = new CancellationTokenSource();
        var room = CalculatorLane.MostWaiting + SolverThreads.MostInOneLane;
        var heavy = Enumerable.Range(0, room + 1).Select(_ => _http.GetAsync(Heavy, leave.Token)).ToList();
        try
        {
            var turnedAway = await await Task.WhenAny(heavy);
            var registered = await _http.PutAsync("studies/beside-a-full-lane", """{"design":{"limit":20.0625}}""");
            var fed = await _http.PostAsync(
                "studies/beside-a-full-lane/reports", """{"reports":[{"period":1,"observed":1,"expected":1}]}""");

            Assert.Equal(HttpStatusCode.ServiceUnavailable, turnedAway.StatusCode);
            Assert.NotNull(turnedAway.Headers.RetryAfter);
            Assert.Equal((HttpStatusCode.Created, HttpStatusCode.OK), (registered.Status, fed.Status));

            // In a shared queue, the registration would have had its turn only after all of these.
            Assert.True(heavy.Count(request => !request.IsCompleted) > room / 2);
        }
        finally
        {
            await leave.CancelAsync();
        }

        // Left to run, they would hold the lane for minutes.
        await Eventually.GetAsync(
            () => _http.AskAsync("power?limit=20&rr=2"), answer => answer.Status == HttpStatusCode.OK, TimeSpan.FromSeconds(30));
    }
}
