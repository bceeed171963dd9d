using System.IO.Compression;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Sequential.Platform.Tests;

/// <summary>Holds this build against what a server of release 0.2.0 stored and answered. If these fail, mend the code.</summary>
public sealed class SecondReleaseTests
{
    [Fact]
    public async Task Its_database_answers_as_it_did_and_its_studies_go_on_as_they_would_have()
    {
        await using var server = await LocalNode.StartAsync(await StoredDatabaseAsync());
        var key = await File.ReadAllTextAsync(Fixture("admin-key.txt"));
        server.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key.Trim());

        await ReplayAsync(server, "2-reads.jsonl", RecordedJson.OfSameEvents);
        await ReplayAsync(server, "3-writes.jsonl", RecordedJson.OfNewEvents);
        await ReplayAsync(server, "4-reads.jsonl", RecordedJson.OfNewEvents);

        var export = await server.Http.GetStringAsync(new Uri("export", UriKind.Relative));
        var stored = EventsByStudy(export.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        var recorded = EventsByStudy(File.ReadLines(Fixture("export.jsonl")));
        Assert.Empty(RecordedJson.OfNewEvents.Differences(recorded, stored, "events"));
        Assert.Empty(await ProblemsAsync(server));
    }

    [Fact]
    public async Task Its_export_is_restored_and_answers_as_its_server_did()
    {
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        var export = await File.ReadAllTextAsync(Fixture("export.jsonl"));

        (await server.Http.PostAsync("admin/restore", export, "application/x-ndjson")).As<Restored>();

        await ReplayAsync(server, "4-reads.jsonl", RecordedJson.OfSameEvents);
        Assert.Empty(await ProblemsAsync(server));
    }

    /// <summary>A study that is registered now follows today's rules, so only the statuses must be the same.</summary>
    [Fact]
    public async Task The_requests_that_it_took_are_still_taken()
    {
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());

        await ReplayAsync(server, "1-writes.jsonl", comparison: null);
    }

    private static string Fixture(string file) => Path.Combine(AppContext.BaseDirectory, "fixtures", "0.2.0", file);

    private static async Task<string> StoredDatabaseAsync()
    {
        var database = await Shared.EmptyDatabaseAsync();
        using var dump = new StreamReader(new GZipStream(File.OpenRead(Fixture("database.sql.gz")), CompressionMode.Decompress));
        await Sql.RunAsync(database, await dump.ReadToEndAsync());
        return database;
    }

    private static async Task ReplayAsync(LocalNode server, string file, RecordedJson? comparison)
    {
        List<string> differences = [];
        foreach (var line in File.ReadLines(Fixture(file)))
        {
            var recorded = JsonSerializer.Deserialize<Exchange>(line, JsonSerializerOptions.Web)!;
            var type = recorded.Body?.ValueKind == JsonValueKind.String ? "text/csv" : "application/json";
            var answer = await server.Http.AskAsync(new(recorded.Method), recorded.Url, recorded.Body?.ToString(), type);
            if ((int)answer.Status != recorded.Status)
            {
                differences.Add($"{recorded.Url} gave {recorded.Status}, and now gives {(int)answer.Status}: {answer.Json}");
            }
            else if (comparison is not null && recorded.Answer is { } expected)
            {
                differences.AddRange(comparison.Differences(expected, answer.Json, recorded.Url));
            }
        }

        Assert.True(differences is [], $"In {file}:\n{string.Join('\n', differences.Take(20))}");
    }

    private static JsonElement EventsByStudy(IEnumerable<string> export) => JsonSerializer.SerializeToElement(export
        .Select(line => JsonElement.Parse(line))
        .Where(line => line.TryGetProperty("data", out _))
        .GroupBy(line => line.GetProperty("study").ToString())
        .ToDictionary(study => study.Key, study => study.ToList()));

    private static async Task<IReadOnlyList<Finding>> ProblemsAsync(LocalNode server)
    {
        using var check = new ExportCheck(new(), new());
        var verified = await server.Get<Exports>().ReadAsync(null, readModel: true, check.RunAsync, default);
        return verified.Value!.Problems;
    }

    /// <summary>A request and its answer. A body that is text was sent as CSV, and a refusal has only its status.</summary>
    private sealed record Exchange(string Method, string Url, JsonElement? Body, int Status, JsonElement? Answer);
}
