using System.Net;
using System.Text;
using System.Text.Json;
using Npgsql;

namespace Sequential.Faults;

/// <summary>An analyst's bad day: a wrong file is imported, and the silo dies in the middle of its correction.</summary>
/// <remarks>Most of the correction only repeats the wrong file, and those repeats must outlast that file's withdrawal.</remarks>
internal sealed class InterruptedImport(Stage stage, CancellationToken cancellation) : IDisposable
{
    private const int Count = 600;
    private const string Prefix = "imported-";
    private const string Header = "study,period,observed,expected";

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private static readonly List<string> Studies = [.. Enumerable.Range(0, Count).Select(number => $"{Prefix}{number:D3}")];

    /// <summary>One study in fifty has a typo, which raises a false signal. Every study has a week too many.</summary>
    private static readonly string WrongFile =
        File(Header, (study, number) => $"{study},1,{(number % 50 == 0 ? 30 : 3)},2.5\n{study},2,1,2.5");

    private static readonly string Correction = File(Header, (study, _) => $"{study},1,3,2.5");

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private string _wrongId = "";

    /// <returns>How many studies the correction had reached when the silo was killed.</returns>
    public async Task<long> KillDuringCorrectionAsync(ServerProcess victim)
    {
        stage.Journal.CheckedApart.UnionWith(Studies);
        await PostAsync("imports/studies", File("study,limit", (study, _) => $"{study},20"), "text/csv");
        _wrongId = (await PostAsync("imports", WrongFile, "text/csv")).GetProperty("id").ToString();

        // While the last study is locked, the import cannot finish.
        await using var locker = await stage.Database.OpenConnectionAsync(cancellation);
        await new NpgsqlCommand($"begin; select from sequential.mt_streams where id = '{Studies[^1]}' for update", locker)
            .RunAsync(cancellation);
        var cutOff = TryPostAsync(victim.Url, "imports", Correction, "text/csv");
        while (await CountCorrectedAsync() == 0)
        {
            await Task.Delay(20, cancellation);
        }

        await stage.Silos.Strike(victim).KillAsync();
        stage.Expect(await cutOff is null, "An import was answered as stored while one of its studies was locked.");
        return await CountCorrectedAsync();
    }

    public async Task RepeatAndWithdrawAsync()
    {
        var listed = await _http.GetStringAsync(new Uri($"{stage.Silos.HealthyUrl()}/api/v1/imports"), cancellation);
        var stopped = JsonElement.Parse(listed).GetProperty("items")[0];
        stage.Expect(stopped.GetProperty("state").ValueEquals("stopped"), $"The import that was cut off is listed as {stopped}.");

        var id = (await PostAsync("imports", Correction, "text/csv")).GetProperty("id").ToString();
        stage.Expect(stopped.GetProperty("id").ValueEquals(id), "The same file got another id.");

        await WithdrawAsync(_wrongId);
        await ExpectEveryStudyAsync(observed: 3, expected: 2.5m, "the wrong file");
        await WithdrawAsync(id);
        await ExpectEveryStudyAsync(observed: 0, expected: 0, "both files");
    }

    public void Dispose() => _http.Dispose();

    private static string File(string header, Func<string, int, string> rows) =>
        string.Join('\n', Studies.Select(rows).Prepend(header));

    private Task<JsonElement> WithdrawAsync(string id) =>
        PostAsync($"imports/{id}/withdrawals", """{"reason":"The file was wrong"}""", "application/json");

    private ValueTask<long> CountCorrectedAsync() => CountAsync($"""
        select count(distinct stream_id) from sequential.mt_events
        where stream_id like '{Prefix}%' and type = 'reports-received' and headers ->> 'submission' <> 'import:{_wrongId}'
        """);

    /// <summary>It reads the lists, which the run's <c>verify</c> holds against the logs.</summary>
    private async Task ExpectEveryStudyAsync(int observed, decimal expected, string withdrawn)
    {
        var right = await CountAsync(FormattableString.Invariant($"""
            select count(*) from sequential.studies
            where key like '{Prefix}%' and status = 'monitoring'
                and (study -> 'observed')::numeric = {observed} and (study -> 'expected')::numeric = {expected}
            """));
        stage.Expect(right == Count, $"With {withdrawn} withdrawn, {right} of {Count} studies have the right counts.");
    }

    private ValueTask<long> CountAsync(string query) =>
        stage.Database.CreateCommand(query).Rows(row => row.GetInt64(0), cancellation).SingleAsync(cancellation);

    /// <summary>Sends again after a doubt, as the manual says to.</summary>
    private async Task<JsonElement> PostAsync(string route, string body, string type)
    {
        while (true)
        {
            if (await TryPostAsync(stage.Silos.HealthyUrl(), route, body, type) is { } answer)
            {
                return answer;
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    /// <returns>Null if the request may or may not have been applied.</returns>
    private async Task<JsonElement?> TryPostAsync(string silo, string route, string body, string type)
    {
        try
        {
            using var content = new StringContent(body, Encoding.UTF8, type);
            using var answer = await _http.PostAsync(new Uri($"{silo}/api/v1/{route}"), content, cancellation);
            var text = await answer.Content.ReadAsStringAsync(cancellation);
            return answer.StatusCode switch
            {
                HttpStatusCode.OK => JsonElement.Parse(text),
                HttpStatusCode.ServiceUnavailable => null,
                _ => throw new InvalidOperationException($"{route} gave {(int)answer.StatusCode}: {text}"),
            };
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
